import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import { type Field, float } from '../../../engine/simd/fields.js';
import { EARLY_ROWS, LARGEST_HELD_RATIO, LARGEST_MEAN_INPUT } from './limits.js';

/** The factor by which each band's power exceeds its recent peak, once a floor is added to both. */
export interface GrowthStep {
  op: 'growth';
  powers: Float32Array;
  /** A row for each of the last frames, oldest first: the powers, lifted to a share of their neighbours'. */
  past: Float32Array;
  /** The peak is that of this many rows, after the `EARLY_ROWS`. */
  comparedRows: number;
  neighbourShare: number;
  /** The fading peak of the rows that have been compared. The peak is at least a share of it. */
  held: Float32Array;
  heldShare: number;
  heldRetention: number;
  /** The floor is this power, plus a share of the loudest band's, plus a share of the band's running mean. */
  silence: number;
  loudestShare: number;
  means: Float32Array;
  meanShare: number;
  smoothing: number;
  output: Float32Array;
}

export function growth(step: GrowthStep): void {
  const { powers, past, comparedRows, neighbourShare, held, silence, means, meanShare, smoothing, output } = step;
  const bands = powers.length;
  let loudest = 0;
  for (let band = 0; band < bands; band++) loudest = Math.max(loudest, powers[band]!);
  const sharedFloor = silence + step.loudestShare * loudest;
  const endComparedRow = EARLY_ROWS + comparedRows;
  const newestCompared = (endComparedRow - 1) * bands;

  for (let band = 0; band < bands; band++) {
    let peak = step.heldShare * held[band]!;
    for (let row = EARLY_ROWS; row < endComparedRow; row++) peak = Math.max(peak, past[row * bands + band]!);
    const power = powers[band]!;
    const mean = means[band]!;
    const floor = sharedFloor + meanShare * mean;
    output[band] = (power + floor) / (peak + floor);

    const lastingPower = Math.min(power, LARGEST_MEAN_INPUT * (past[band]! + mean + silence));
    means[band] = Math.max(mean + smoothing * (lastingPower - mean), SMOOTHER_FLOOR);
    const nextHeld = Math.max(step.heldRetention * held[band]!, past[newestCompared + band]!, SMOOTHER_FLOOR);
    held[band] = Math.min(nextHeld, LARGEST_HELD_RATIO * (power + mean + silence));
  }

  past.copyWithin(0, bands);
  const newestRow = past.length - bands;
  for (let band = 0; band < bands; band++) {
    const below = band > 0 ? powers[band - 1]! : 0;
    const above = band < bands - 1 ? powers[band + 1]! : 0;
    past[newestRow + band] = Math.max(powers[band]!, neighbourShare * Math.max(below, above));
  }
}

/** The step as the class in `assembly/growth.ts` lays it out. */
export function growthFields(step: GrowthStep): Field[] {
  const { powers, past, comparedRows, held, means, output } = step;
  const peakNumbers = [step.neighbourShare, step.heldShare, step.heldRetention];
  const floorNumbers = [step.silence, step.loudestShare, step.meanShare, step.smoothing];
  const numbers = [...peakNumbers, ...floorNumbers].map(float);
  return [powers, powers.length, past, past.length / powers.length, comparedRows, held, means, output, ...numbers];
}
