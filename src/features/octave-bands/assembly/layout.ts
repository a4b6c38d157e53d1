// Read by both kernels: this file is valid as TypeScript and as AssemblyScript.
// A bank's memory is rows of one float for each of its bands. These are the rows' offsets, in floats.

/** The bands in a bank. */
export const LANES = 4;

// A section of the band-pass filter: three coefficients, and two values of state.
export const GAIN = 0 * LANES;
export const A1 = 1 * LANES;
export const A2 = 2 * LANES;
export const NEXT = 3 * LANES;
export const AFTER_NEXT = 4 * LANES;
export const SECTION_SIZE = 5 * LANES;

// After three sections, the two one-pole filters that smooth the power: their coefficient, and their outputs.
export const SMOOTHING = 3 * SECTION_SIZE;
export const ROUGH_POWER = SMOOTHING + 1 * LANES;
export const POWER = SMOOTHING + 2 * LANES;
/** The sum of the power, and the number of its terms, since the last frame. */
export const SUM = SMOOTHING + 3 * LANES;
export const TERMS = SMOOTHING + 4 * LANES;
export const BANK_SIZE = SMOOTHING + 5 * LANES;
