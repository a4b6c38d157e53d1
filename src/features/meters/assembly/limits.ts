// Read by both kernels: this file is valid as TypeScript and as AssemblyScript.

/** The true peak's filter takes this many samples from each side of a gap. */
export const HALF_TAPS = 6;

/** Digital silence would decay a filter's state into denormals, which are slow. */
export const SMALLEST_STATE = 1e-30;
