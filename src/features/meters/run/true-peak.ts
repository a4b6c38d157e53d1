import type { Field } from '../../../engine/simd/fields.js';
import { HALF_TAPS } from '../assembly/limits.js';
import { type Rows, rowFields } from './rows.js';

/** Raises `peak` to the largest magnitude in any row: of the samples, or of the sound between them. */
export interface PeakStep {
  op: 'peakOfSamples' | 'peakBetweenSamples';
  rows: Rows;
  /**
   * For each two samples that lie equally far from a gap, three weights, each four times over. The first, on their sum,
   * gives the middle of the gap. The second on their sum, ± the third on their difference, gives ¼ and ¾ of the way.
   */
  weights: Float32Array;
  peak: Float32Array;
}

const LANES = 4;

export function peakOfSamples({ rows, peak }: PeakStep, start: number, end: number): void {
  const { samples, length, count } = rows;
  let largest = peak[0]!;
  for (let row = 0; row < count[0]!; row++) {
    for (let at = row * length + start; at < row * length + end; at++) {
      largest = Math.max(largest, Math.abs(samples[at]!));
    }
  }
  peak[0] = largest;
}

/** Each new sample completes the taps of the gap that lies `HALF_TAPS` before it. */
export function peakBetweenSamples({ rows, weights, peak }: PeakStep, start: number, end: number): void {
  const { samples, length, count } = rows;
  let largest = peak[0]!;
  for (let row = 0; row < count[0]!; row++) {
    for (let gap = row * length + start - HALF_TAPS; gap < row * length + end - HALF_TAPS; gap++) {
      let middle = 0;
      let even = 0;
      let odd = 0;
      for (let tap = 0, at = 0; tap < HALF_TAPS; tap++, at += 3 * LANES) {
        const early = samples[gap - tap]!;
        const late = samples[gap + 1 + tap]!;
        middle += weights[at]! * (early + late);
        even += weights[at + LANES]! * (early + late);
        odd += weights[at + 2 * LANES]! * (early - late);
      }
      largest = Math.max(largest, Math.abs(middle), Math.abs(even) + Math.abs(odd));
    }
  }
  peak[0] = largest;
}

/** The step as the class in `assembly/true-peak.ts` lays it out. */
export function peakFields({ rows, weights, peak }: PeakStep): Field[] {
  return [...rowFields(rows), weights, peak];
}
