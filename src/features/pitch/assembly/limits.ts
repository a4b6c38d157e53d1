// Read by both kernels: this file is also valid TypeScript.

/** The search for the period skips this many lags at a time, where none of them can be the best. */
export const GROUP_SIZE = 16;

/** A peak rises above its highest lag by less than this share of its second difference there. */
export const MOST_HIDDEN = 0.5;
