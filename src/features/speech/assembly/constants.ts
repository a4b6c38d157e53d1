// What the loops in WebAssembly and their twins share. The training has the same numbers.

/** Neighbouring bands that share a position. One vector holds them. */
export const FOLD = 4;
/** A band's level, and its contrast with a slow and a fast running mean. */
export const VIEWS = 3;
/** Added to each band's power: about 10 dB under the rounding noise of 16-bit samples. */
export const SILENCE = 1e-8;
/** The weight of a new frame in the two means: they span 0.8 s and 64 ms. */
export const SLOW_SMOOTHING = 0.02;
export const FAST_SMOOTHING = 0.25;
/** These bring each view to about ±1. */
export const USUAL_LEVEL = -6;
export const LEVEL_GAIN = 0.25;
export const FAST_GAIN = 2;

/** A convolution sees a position and its two neighbours. */
export const KERNEL_WIDTH = 3;
/** The output channels whose weights lie side by side. */
export const CHANNEL_BLOCK = 8;
