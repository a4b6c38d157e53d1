/** The symmetric window a − b·cos θ + c·cos 2θ, for the cases that no window name covers. */
export function cosineWindow(size: number, a: number, b: number, c = 0): number[] {
  return Array.from({ length: size }, (_, index) => {
    const radians = (2 * Math.PI * index) / (size - 1);
    return a - b * Math.cos(radians) + c * Math.cos(2 * radians);
  });
}
