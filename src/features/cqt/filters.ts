/** An octave's filters as sparse weights on the bins of its FFT (Brown and Puckette, 1992). */
import { spectrum } from '../../engine/js/spectrum.js';
import type { SpectrumStep } from '../../engine/steps.js';
import { spectrumStep } from '../../plan/fft.js';
import { exactWindow } from '../../plan/window.js';
import type { Bank, Octave } from './octaves.js';
import type { CqtSettings } from './options.js';
import type { SparseFilters } from './run.js';

interface Complex {
  real: Float32Array;
  imaginary: Float32Array;
}

/** The FFT of an octave's samples. It has no window, as each filter brings its own. */
export function plainTransform(input: Float32Array): SpectrumStep {
  return spectrumStep({ input, size: input.length, window: new Float32Array(input.length).fill(1), complex: true });
}

export function octaveFilters(octave: Octave, bank: Bank, settings: CqtSettings): SparseFilters {
  const transform = plainTransform(new Float32Array(octave.fftSize));
  const firstBins: number[] = [];
  const ends: number[] = [];
  const weights: number[] = [];
  for (const hz of octave.frequencies) {
    const { real, imaginary } = complexSpectrum(impulseResponse(hz, octave, bank, settings), transform);
    const sizes = real.map((_, bin) => Math.hypot(real[bin]!, imaginary[bin]!));
    const threshold = smallestKept(sizes, bank.sparsity);
    const keptBins = [...sizes.keys()].filter((bin) => sizes[bin]! >= threshold);
    for (let bin = keptBins[0]!; bin <= keptBins.at(-1)!; bin++) {
      const gain = sizes[bin]! >= threshold ? 1 / octave.fftSize : 0;
      weights.push(gain * real[bin]!, gain * imaginary[bin]!);
    }
    firstBins.push(keptBins[0]!);
    ends.push(weights.length);
  }
  return { firstBins: Int32Array.from(firstBins), ends: Int32Array.from(ends), weights: Float32Array.from(weights) };
}

/** A windowed complex sinusoid. It is convolved with the samples, so its start meets the newest of them. */
function impulseResponse(hz: number, octave: Octave, bank: Bank, settings: CqtSettings): Complex {
  const { fftSize, depth } = octave;
  const period = settings.sampleRate / 2 ** depth / hz;
  const half = (bank.q * period) / 2;
  const length = Math.floor(half) + Math.ceil(half);
  const shape = { window: bank.window, windowSize: length, frameSize: length, windowStart: 0 };
  const window = exactWindow({ ...settings.stft, ...shape, symmetric: false, scale: 1 });
  const fullRateLength = (bank.q * settings.sampleRate) / hz;
  const scales = { rootLength: Math.sqrt(fullRateLength), length: fullRateLength, amplitude: 2 };
  const gain = (settings.input.scale * scales[bank.scale]) / normOf(window, bank.norm, octave.extraHalvings);

  const real = new Float32Array(fftSize);
  const imaginary = new Float32Array(fftSize);
  const start = bank.align === 'center' ? (fftSize - length) >> 1 : 1;
  for (const [index, weight] of window.entries()) {
    const at = (start + index) % fftSize;
    const radians = (2 * Math.PI * index) / period;
    real[at] = gain * weight * Math.cos(radians);
    imaginary[at] = gain * weight * Math.sin(radians);
  }
  return { real, imaginary };
}

/** A norm other than 1 depends on the rate, so it is taken as if the extra halvings had not been made. */
function normOf(window: Float64Array, norm: Bank['norm'], extraHalvings: number): number {
  const stride = 2 ** extraHalvings;
  if (norm === 'none') return 1 / stride;
  const sum = window.reduce((total, weight) => total + Math.abs(weight) ** norm, 0);
  return (stride * sum) ** (1 / norm) / stride;
}

/** The bins from 0 to half the rate of a complex signal, from the real FFTs of its two parts. */
function complexSpectrum(signal: Complex, transform: SpectrumStep): Complex {
  const transformOf = (part: Float32Array): Complex => {
    transform.input.set(part);
    spectrum(transform, 0);
    return { real: transform.output.slice(), imaginary: transform.imaginary!.slice() };
  };
  const ofReal = transformOf(signal.real);
  const ofImaginary = transformOf(signal.imaginary);
  return {
    real: ofReal.real.map((value, bin) => value - ofImaginary.imaginary[bin]!),
    imaginary: ofReal.imaginary.map((value, bin) => value + ofImaginary.real[bin]!),
  };
}

/** The sizes under the result add up to less than `sparsity` of them all. */
function smallestKept(sizes: Float32Array, sparsity: number): number {
  const ascending = sizes.slice().sort();
  let allowance = sparsity * ascending.reduce((total, size) => total + size, 0);
  for (const size of ascending) {
    allowance -= size;
    if (allowance <= 0) return size;
  }
  return ascending.at(-1)!;
}
