/** Kaiser's window as a function of the position in it, from −1 to 1. A larger `beta` lowers the side lobes. */
export function kaiserWindow(beta: number): (position: number) => number {
  const peak = besselI0(beta);
  return (position) => besselI0(beta * Math.sqrt(1 - position ** 2)) / peak;
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-10 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
