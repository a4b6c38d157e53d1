import type { ComplexFftTables, SpectrumStep } from '../steps.js';
import { complexFft } from './complex-fft.js';

export function spectrum(step: SpectrumStep, start: number): void {
  const { input, output, imaginary } = step;
  const { size, window, complex, splitRoots, bluestein } = step.scalar;
  const first = step.slides ? start : 0;
  // An even size packs two samples into each complex point.
  const spacing = size & 1 ? 2 : 1;
  const points = complex.data.fill(0);
  for (let index = 0; index < window.length; index++) points[spacing * index] = input[first + index]! * window[index]!;
  const packed = bluestein ? chirpTransform(complex, bluestein.chirp, bluestein.filter) : complexFft(complex, points);

  for (let bin = 0; bin < output.length; bin++) {
    const at = 2 * bin === size ? 0 : 2 * bin;
    let re = packed[at]!;
    let im = packed[at + 1]!;
    if (spacing === 1) {
      const opposite = at === 0 ? 0 : size - at;
      const oddRe = im + packed[opposite + 1]!;
      const oddIm = packed[opposite]! - re;
      const cos = splitRoots[2 * bin]!;
      const sin = splitRoots[2 * bin + 1]!;
      re = 0.5 * (re + packed[opposite]! + oddRe * cos - oddIm * sin);
      im = 0.5 * (im - packed[opposite + 1]! + oddRe * sin + oddIm * cos);
    }
    if (imaginary) {
      output[bin] = re;
      imaginary[bin] = im;
    } else output[bin] = re * re + im * im;
  }
}

/** Bluestein's algorithm: a DFT of any length as a convolution. An FFT between conjugates is the inverse one. */
function chirpTransform(tables: ComplexFftTables, chirp: Float64Array, filter: Float64Array): Float64Array {
  const transformed = complexFft(tables, multiply(tables.data, 1, chirp));
  return multiply(complexFft(tables, multiply(transformed, -1, filter)), -1, chirp);
}

/** Multiplies `values`, conjugated if `sign` is −1, by `factors`, in place. */
function multiply(values: Float64Array, sign: number, factors: Float64Array): Float64Array {
  for (let at = 0; at < factors.length; at += 2) {
    const re = values[at]!;
    const im = sign * values[at + 1]!;
    values[at] = re * factors[at]! - im * factors[at + 1]!;
    values[at + 1] = re * factors[at + 1]! + im * factors[at]!;
  }
  return values;
}
