import type { Settings } from '../config/resolve.js';
import type { WindowName } from '../config/types.js';

const hann = (radians: number): number => 0.5 - 0.5 * Math.cos(radians);

/** Each window over one turn. */
export const SHAPES: Record<Exclude<WindowName, 'gaussian'>, (radians: number) => number> = {
  hann,
  hamming: (radians) => 0.54 - 0.46 * Math.cos(radians),
  blackman: (radians) => 0.42 - 0.5 * Math.cos(radians) + 0.08 * Math.cos(2 * radians),
  blackmanHarris: (radians) =>
    0.35875 - 0.48829 * Math.cos(radians) + 0.14128 * Math.cos(2 * radians) - 0.01168 * Math.cos(3 * radians),
  bartlett: (radians) => 1 - Math.abs(radians / Math.PI - 1),
  povey: (radians) => hann(radians) ** 0.85,
  rectangular: () => 1,
};

/** A smaller weight changes no float of the spectrum, and could make slow denormals. */
const NEGLIGIBLE_WEIGHT = 1e-15;

/** The window at its place in a frame of `frameSize` samples, times `stft.scale`. */
export function exactWindow(stft: Settings['stft']): Float64Array {
  const { window, windowSize, windowStart, gaussianWidth } = stft;
  const period = stft.symmetric ? windowSize - 1 : windowSize;
  const weightAt = (index: number): number => {
    if (typeof window !== 'string') return window[index]!;
    if (windowSize === 1) return 1;
    if (window === 'gaussian') return Math.exp(-0.5 * ((index - period / 2) / gaussianWidth) ** 2);
    return SHAPES[window]((2 * Math.PI * index) / period);
  };
  const weights = new Float64Array(stft.frameSize);
  for (let index = 0; index < windowSize; index++) {
    const weight = weightAt(index);
    if (Math.abs(weight) > NEGLIGIBLE_WEIGHT) weights[windowStart + index] = weight;
  }
  const scale =
    stft.scale === 'window' ? (weights.reduce((sum, weight) => sum + weight ** 2, 0) || 1) ** -0.5 : stft.scale;
  return weights.map((weight) => weight * scale);
}

/** `exactWindow` as the kernels' floats. */
export function scaledWindow(stft: Settings['stft']): Float32Array {
  return Float32Array.from(exactWindow(stft));
}

/** The same without `stft.scale`. */
export function frameWindow(stft: Settings['stft']): Float32Array {
  return scaledWindow({ ...stft, scale: 1 });
}
