import { softmax } from './activations.js';
import type { Tensor } from './layer.js';

/** A loss, and its derivative in each value that it judged. */
export interface Loss {
  value: number;
  gradient: Float32Array;
}

/** The batch's mean of −log softmax(scores)[target], in nats. `scores` is [batch, classes]. */
export function crossEntropy(scores: Tensor, targets: readonly number[]): Loss {
  const classes = scores.shape.at(-1)!;
  const probabilities = softmax.forward(scores).output.data;
  const gradient = probabilities.map((probability) => probability / targets.length);
  let total = 0;
  for (const [example, target] of targets.entries()) {
    const start = example * classes;
    const row = scores.data.subarray(start, start + classes);
    // The target's probability may round to zero, but the best class's cannot.
    const best = row.indexOf(Math.max(...row));
    total += row[best]! - row[target]! - Math.log(probabilities[start + best]!);
    gradient[start + target]! -= 1 / targets.length;
  }
  return { value: total / targets.length, gradient };
}

/** The mean of (predicted − target)². */
export function meanSquaredError(predicted: Float32Array, target: Float32Array): Loss {
  const gradient = new Float32Array(predicted.length);
  let total = 0;
  for (let at = 0; at < predicted.length; at++) {
    const error = predicted[at]! - target[at]!;
    total += error * error;
    gradient[at] = (2 * error) / predicted.length;
  }
  return { value: total / predicted.length, gradient };
}
