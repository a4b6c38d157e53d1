import type { Field } from '../../../engine/simd/fields.js';
import { GROUP_SIZE, MOST_HIDDEN } from '../assembly/limits.js';

/** What lets the search for the period pass over most lags. */
export interface Peaks {
  /** For a lag at a peak of the similarity, a height that the peak stays under between the lags. Otherwise 0. */
  ceilings: Float32Array;
  /** For each group of lags: the highest of the ceilings, and the sum of the similarity. */
  highest: Float32Array;
  sums: Float32Array;
}

/** The first lag and the last have only one neighbour, and their ceilings mean nothing. */
export interface PeaksStep {
  op: 'findPeaks';
  similarity: Float32Array;
  output: Peaks;
}

export function findPeaks({ similarity, output }: PeaksStep): void {
  const { ceilings, highest, sums } = output;
  for (let lag = 1; lag < similarity.length - 1; lag++) {
    const top = similarity[lag]!;
    const rise = top - similarity[lag - 1]!;
    const fall = top - similarity[lag + 1]!;
    ceilings[lag] = top > 0 && rise > 0 && fall >= 0 ? top + MOST_HIDDEN * (rise + fall) : 0;
  }
  for (let group = 0; group < sums.length; group++) {
    let ceiling = 0;
    let sum = 0;
    for (let lag = group * GROUP_SIZE; lag < (group + 1) * GROUP_SIZE; lag++) {
      ceiling = Math.max(ceiling, ceilings[lag]!);
      sum += similarity[lag]!;
    }
    highest[group] = ceiling;
    sums[group] = sum;
  }
}

export function peaksFields({ similarity, output }: PeaksStep): Field[] {
  return [similarity, output.ceilings, output.highest, output.sums, output.sums.length];
}
