/** The fractional bits of each kind of integer. The results depend on every one of them. */
export const BITS = {
  /** The window and the filters. */
  weight: 12,
  /** The FFT's roots of unity. */
  root: 15,
  /** The smoothing and the share that remains. */
  fraction: 14,
  /** What the noise estimate has beyond a band. */
  noise: 10,
  gain: 21,
  /** A band over its noise, before and after it is shrunk. */
  ratio: 12,
  shrunk: 6,
  /** The place in an octave of the gain table. */
  octave: 10,
  /** A logarithm while it is worked out, and as the result. */
  log: 16,
  result: 6,
};

export const INT16_MAX = 32767;
/** Straight pieces in the table of the logarithm. */
export const LOG_SEGMENTS = 128;
