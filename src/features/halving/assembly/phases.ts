// Read by both kernels: this file is also valid TypeScript.

/** A thinned level's samples fall on sixteenths of the input's. */
export const PHASE_BITS = 4;
export const PHASES = 1 << PHASE_BITS;
