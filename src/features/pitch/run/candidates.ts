/** The periods that may be a frame's pitch. Each array has a place for each of them. */
export interface Candidates {
  counts: Int32Array;
  /** In lags of the wide band, with a fraction. */
  periods: Float64Array;
  /** How well each band repeats after the period, from 0 to 1. */
  wide: Float64Array;
  low: Float64Array;
}

export function emptyCandidates(most: number): Candidates {
  const [periods, wide, low] = [new Float64Array(most), new Float64Array(most), new Float64Array(most)];
  return { counts: new Int32Array(2), periods, wide, low };
}

// The places in `Candidates.counts`. The wide band's peaks come first, and the low band's peak follows them.
export const ALL = 0;
export const OF_WIDE_BAND = 1;

/** By this much a peak must be higher than one at half its lag, as every multiple of a period is a peak too. */
export const OCTAVE_COST = 0.04;
