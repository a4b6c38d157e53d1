/** The butterflies that the SIMD FFT has, best first. A first pass of radix 1 only applies the window. */
export const FIRST_RADICES: readonly number[] = [8, 10, 1];
export const LATER_RADICES: readonly number[] = [8, 5, 4, 3, 2];

/** The butterflies in one build of the engine's SIMD module. */
export interface Butterflies {
  first: readonly number[];
  later: readonly number[];
}

/** The FFT is two thirds of the module, so a live page downloads the first of these builds that covers its plan. */
export const BUILDS = {
  'no-fft': { first: [], later: [] },
  'fft-400': { first: [10], later: [5] },
  'fft-power-of-two': { first: [8], later: [8, 4, 2] },
  'fft-any': { first: FIRST_RADICES, later: LATER_RADICES },
} satisfies Record<string, Butterflies>;

export type BuildName = keyof typeof BUILDS;

/** Whether these butterflies can make an FFT of these passes. */
export function covers({ first, later }: Butterflies, radices: Int32Array): boolean {
  return radices.every((radix, pass) => (pass === 0 ? first : later).includes(radix));
}
