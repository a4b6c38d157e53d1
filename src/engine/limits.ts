// Read by both kernels: this file is also valid AssemblyScript.

/** A larger sample could overflow the power spectrum, so it counts as bad. */
export const LARGEST_SAMPLE = 1e12;

/** A smaller sample would square into denormals, which are slow, and which only the audio thread flushes to zero. */
export const SMALLEST_SAMPLE = 1e-12;

/** Digital silence would decay a smoother into denormals, which double the cost of a frame. */
export const SMOOTHER_FLOOR = 1e-30;

/** The longest block that a pipeline takes without allocating. */
export const BLOCK_SIZE = 4096;
