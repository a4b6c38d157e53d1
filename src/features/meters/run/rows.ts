import type { Field } from '../../../engine/simd/fields.js';

/** The channels' recent samples: a row for each speaker of 5.1, in the order L, R, C, LFE, Ls, Rs. */
export interface Rows {
  samples: Float32Array;
  length: number;
  /** The rows from this one on have been silent for the whole run. */
  count: Int32Array;
}

export const ROW_COUNT = 6;

/** The loops take at most this many samples of a row at once. */
export const LONGEST_SEGMENT = 2048;

/** Spent samples that stay at the start of each row, for the true peak's filter. */
export const HISTORY = 16;

export function rowFields({ samples, length, count }: Rows): Field[] {
  return [samples, length, count];
}
