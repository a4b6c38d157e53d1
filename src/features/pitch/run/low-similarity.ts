import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import type { Field } from '../../../engine/simd/fields.js';
import { LOW_GROUP_SIZE, ROUNDING_SHARE } from '../assembly/limits.js';

/** The measure of `SimilarityStep`, summed directly, so that each group of lags can have a window of its own. */
export interface LowSimilarityStep {
  op: 'lowSimilarity';
  /** Its length is a multiple of four. */
  span: Float32Array;
  /** For each group, where its window starts and ends in the span. They lie an even number apart. */
  windows: Int32Array;
  /** The samples whose mean square is `power`. */
  powerStart: number;
  powerSize: number;
  /** Work space: Σ x² over the samples before each place in the span. */
  energies: Float32Array;
  output: Float32Array;
  /** The mean of `output` up to each lag. At lag 0 it is 0. */
  means: Float32Array;
  power: Float32Array;
}

export function lowSimilarity(step: LowSimilarityStep): void {
  const { span, windows, powerStart, powerSize, energies, output, means, power } = step;
  let total = 0;
  for (let at = 0; at < span.length; at++) {
    total += span[at]! * span[at]!;
    energies[at + 1] = total;
  }
  const leastEnergy = ROUNDING_SHARE * total + SMOOTHER_FLOOR;
  power[0] = Math.max(energies[powerStart + powerSize]! - energies[powerStart]!, leastEnergy) / powerSize;

  for (let lag = 0; lag < output.length; lag++) {
    const group = (lag / LOW_GROUP_SIZE) | 0;
    const start = windows[2 * group]!;
    const end = windows[2 * group + 1]!;
    let products = 0;
    for (let at = start; at < end; at++) products += span[at]! * span[at - lag]!;
    const bothEnergies = energies[end]! - energies[start]! + energies[end - lag]! - energies[start - lag]!;
    output[lag] = (2 * products) / Math.max(bothEnergies, leastEnergy);
  }

  let sum = -output[0]! / 2;
  for (let lag = 0; lag < output.length; lag++) {
    sum += output[lag]!;
    means[lag] = (sum - output[lag]! / 2) / Math.max(lag, 1);
  }
}

export function lowSimilarityFields(step: LowSimilarityStep): Field[] {
  const { span, windows, powerStart, powerSize, energies, output, means, power } = step;
  return [span, span.length, windows, powerStart, powerSize, energies, output, output.length, means, power];
}
