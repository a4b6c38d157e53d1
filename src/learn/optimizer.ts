/** Moves `values`, in place, against their gradient. */
export type Update = (values: Float32Array | Float64Array, gradient: Float32Array | Float64Array) => void;

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
const EPSILON = 1e-8;

function sgd(rate: number): Update {
  return (values, gradient) => {
    for (let at = 0; at < values.length; at++) values[at]! -= rate * gradient[at]!;
  };
}

/** Kingma and Ba (2015), with their constants. */
function adam(rate: number, size: number): Update {
  const means = new Float64Array(size);
  const squares = new Float64Array(size);
  let steps = 0;
  return (values, gradient) => {
    steps++;
    const stride = rate / (1 - MEAN_DECAY ** steps);
    const squareGain = 1 / (1 - SQUARE_DECAY ** steps);
    for (let at = 0; at < size; at++) {
      const slope = gradient[at]!;
      const mean = MEAN_DECAY * means[at]! + (1 - MEAN_DECAY) * slope;
      const square = SQUARE_DECAY * squares[at]! + (1 - SQUARE_DECAY) * slope * slope;
      values[at]! -= (stride * mean) / (Math.sqrt(squareGain * square) + EPSILON);
      means[at] = mean;
      squares[at] = square;
    }
  };
}

/** Each makes the update for one array of `size` values. */
export const optimizers: Record<'adam' | 'sgd', (rate: number, size: number) => Update> = { adam, sgd };
