import type { Parameter } from './layer.js';

type Parameters = readonly Parameter<Float32Array | Float64Array>[];

/** Moves its parameters against their gradients, and then sets those to zero. */
export type Optimizer = (learningRate: number) => void;

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
const EPSILON = 1e-8;

/** Plain gradient descent. */
export function sgd(parameters: Parameters): Optimizer {
  return (learningRate) => {
    for (const { values, gradient } of parameters) {
      for (let at = 0; at < values.length; at++) values[at]! -= learningRate * gradient[at]!;
      gradient.fill(0);
    }
  };
}

/** Kingma and Ba (2015), with their constants. */
export function adam(parameters: Parameters): Optimizer {
  const states = parameters.map(({ values, gradient }) => ({
    values,
    gradient,
    means: new Float64Array(values.length),
    squares: new Float64Array(values.length),
  }));
  let steps = 0;
  return (learningRate) => {
    steps++;
    const stride = learningRate / (1 - MEAN_DECAY ** steps);
    const squareGain = 1 / (1 - SQUARE_DECAY ** steps);
    for (const { values, gradient, means, squares } of states) {
      for (let at = 0; at < values.length; at++) {
        const slope = gradient[at]!;
        const mean = MEAN_DECAY * means[at]! + (1 - MEAN_DECAY) * slope;
        const square = SQUARE_DECAY * squares[at]! + (1 - SQUARE_DECAY) * slope * slope;
        values[at]! -= (stride * mean) / (Math.sqrt(squareGain * square) + EPSILON);
        means[at] = mean;
        squares[at] = square;
      }
      gradient.fill(0);
    }
  };
}

const WARM_UP_SHARE = 0.1;

/** The share of the peak learning rate at a step, counted from 0: a short rise, then half a cosine down to zero. */
export function oneCycle(step: number, steps: number): number {
  const progress = (step + 0.5) / steps;
  if (progress < WARM_UP_SHARE) return progress / WARM_UP_SHARE;
  return 0.5 + 0.5 * Math.cos((Math.PI * (progress - WARM_UP_SHARE)) / (1 - WARM_UP_SHARE));
}
