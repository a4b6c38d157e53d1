import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import type { Field } from '../../../engine/simd/fields.js';

/** The two parts of a real FFT's bins. */
export interface Spectrum {
  real: Float32Array;
  imaginary: Float32Array;
}

/**
 * The Hartley transform of the correlation between a window and the span of samples that it ends. Unlike the Fourier
 * transform it is real and its own inverse, so one more real FFT gives the correlation.
 */
export interface CrossSpectrumStep {
  op: 'crossSpectrum';
  window: Spectrum;
  span: Spectrum;
  output: Float32Array;
}

export function crossSpectrum({ window, span, output }: CrossSpectrumStep): void {
  const { real: windowReal, imaginary: windowImaginary } = window;
  const { real: spanReal, imaginary: spanImaginary } = span;
  output[0] = windowReal[0]! * spanReal[0]!;
  for (let bin = 1; bin < spanReal.length; bin++) {
    const real = windowReal[bin]! * spanReal[bin]! + windowImaginary[bin]! * spanImaginary[bin]!;
    const imaginary = windowImaginary[bin]! * spanReal[bin]! - windowReal[bin]! * spanImaginary[bin]!;
    output[bin] = real - imaginary;
    output[output.length - bin] = real + imaginary;
  }
}

export function crossSpectrumFields({ window, span, output }: CrossSpectrumStep): Field[] {
  return [window.real, window.imaginary, span.real, span.imaginary, output, output.length];
}

/**
 * McLeod's normalised square difference, n(τ) = 2·Σ x[j]·x[j−τ] / Σ (x[j]² + x[j−τ]²), which is 1 at a period.
 * j runs over the window.
 */
export interface SimilarityStep {
  op: 'similarity';
  span: Float32Array;
  windowSize: number;
  /** Σ x² over the window. */
  energy: Float32Array;
  /** The FFT of the cross spectrum. */
  correlation: Spectrum;
  output: Float32Array;
}

export function similarity({ span, windowSize, energy, correlation, output }: SimilarityStep): void {
  const { real, imaginary } = correlation;
  const size = span.length;
  const windowEnergy = Math.max(energy[0]!, SMOOTHER_FLOOR);
  let bothEnergies = 2 * windowEnergy;
  for (let lag = 0; lag < output.length; lag++) {
    // A real FFT gives only the lower half of its bins. The upper half are their conjugates.
    const products = lag < size / 2 ? real[lag]! - imaginary[lag]! : real[size - lag]! + imaginary[size - lag]!;
    // Rounding could leave less than the window's own energy, once a loud sound has passed.
    output[lag] = (2 * products) / (size * Math.max(bothEnergies, windowEnergy));
    const leaving = span[size - 1 - lag]!;
    const entering = span[size - 1 - lag - windowSize]!;
    bothEnergies += entering * entering - leaving * leaving;
  }
}

export function similarityFields({ span, windowSize, energy, correlation, output }: SimilarityStep): Field[] {
  return [span, span.length, windowSize, energy, correlation.real, correlation.imaginary, output, output.length];
}
