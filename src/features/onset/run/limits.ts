// Read by both kernels: this file is also valid AssemblyScript.

/**
 * A band's mean may jump to this share of the largest mean, and from there it rises by at most 1 dB in a frame.
 * So a click, however loud, does not mask the music after it.
 */
export const JUMP_SHARE = 0.01;
export const FASTEST_RISE = 1.25;
/** For the same reason, its held peak stays within 30 dB of where that mean may go. */
export const LARGEST_HELD_RATIO = 1000;
