// Read by both kernels: this file is also valid AssemblyScript.

/** A band's mean stays within 40 dB of its present power, so that a bang does not mask the music after it. */
export const LARGEST_MEAN_RATIO = 1e4;
