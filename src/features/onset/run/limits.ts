// Read by both kernels: this file is also valid AssemblyScript.

/** The past holds this many rows before those that are compared, so that no click is in both its ends. */
export const EARLY_ROWS = 2;
/** A click must leave no trace. So a band's mean takes in at most this many times itself plus the oldest row. */
export const LARGEST_MEAN_INPUT = 100;
/** And its held peak is at most this many times that mean plus the present power. */
export const LARGEST_HELD_RATIO = 10;
