// Read by both kernels: this file is also valid TypeScript.

/** The search for the period skips this many lags at a time, where none of them can be the best. */
export const GROUP_SIZE = 16;

/** A peak rises above its highest lag by less than this share of its second difference there. */
export const MOST_HIDDEN = 0.5;

/** In the low band, this many lags share a window. */
export const LOW_GROUP_SIZE = 8;

/** Rounding may leave this share of a span's energy in the difference of two of its running sums. */
export const ROUNDING_SHARE = 1e-6;

/** A part of the sound with less than about this share of its power is a whine beside the note, and no pitch. */
export const FAINT_SHARE = 0.1;

/** A peak that scores this much less than the best is no rival in a clean sound. The margin grows with the noise. */
export const CLEAN_MARGIN = 0.07;
export const MARGIN_PER_NOISE = 0.8;
/** A peak as low as this has no rivals: they are all noise. */
export const LEAST_RIVALLED = 0.35;

/** A tone whose period is 2.5 lags shows cos(2π/5) of it, and no other shows less. */
export const LEAST_SHOWN_BY_TONE = 0.3;
/** A tone with a shorter period has no second harmonic under half the rate, so its similarity is a cosine. */
export const SHORTEST_COMPLEX_PERIOD = 4;

/** Lags on either side from which the similarity between two of them is found. A multiple of four. */
export const HALFWAY_TAPS = 12;
/** More would find the pitch of a few more noisy frames, at a cost in every one of them. */
export const MOST_WIDE_CANDIDATES = 5;

/** The samples that are weighed to delay a sound by a fraction of one. */
export const DELAY_TAPS = 4;
