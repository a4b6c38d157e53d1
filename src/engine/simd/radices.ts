/** The butterflies that the SIMD FFT has, best first. A first pass of radix 1 only applies the window. */
export const FIRST_RADICES: readonly number[] = [8, 10, 1];
export const LATER_RADICES: readonly number[] = [8, 5, 4, 3, 2];
