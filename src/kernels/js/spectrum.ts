import type { BluesteinTables, ComplexFftTables, SpectrumStep } from '../steps.js';
import { complexFft } from './complex-fft.js';

export function spectrum(step: SpectrumStep, start: number): void {
  const { input, output, imaginary } = step;
  const { size, window, complex, splitRoots, bluestein } = step.scalar;
  if (bluestein && !bluestein.hasFilter[0]) computeFilter(complex, bluestein);
  const first = step.slides ? start : 0;
  // An even size packs two samples into each complex point.
  const isOdd = size & 1;
  const points = complex.data.fill(0, isOdd ? 0 : window.length);
  for (let index = 0; index < window.length; index++) points[index << isOdd] = input[first + index]! * window[index]!;
  const bins = bluestein ? chirpTransform(complex, bluestein) : complexFft(complex, points);
  if (!isOdd) unpack(bins, size, splitRoots);

  for (let bin = 0; bin < output.length; bin++) {
    const re = bins[2 * bin]!;
    const im = bins[2 * bin + 1]!;
    if (imaginary) {
      output[bin] = re;
      imaginary[bin] = im;
    } else output[bin] = re * re + im * im;
  }
}

/** From the transform of the packed samples to that of the real ones, in place, two opposite bins at a time. */
function unpack(bins: Float64Array, size: number, roots: Float64Array): void {
  bins[size] = bins[0]!;
  bins[size + 1] = bins[1]!;
  for (let low = 0, high = size; low <= high; low += 2, high -= 2) {
    const evenRe = 0.5 * (bins[low]! + bins[high]!);
    const evenIm = 0.5 * (bins[low + 1]! - bins[high + 1]!);
    const oddRe = 0.5 * (bins[low + 1]! + bins[high + 1]!);
    const oddIm = 0.5 * (bins[high]! - bins[low]!);
    const turnedRe = oddRe * roots[low]! - oddIm * roots[low + 1]!;
    const turnedIm = oddRe * roots[low + 1]! + oddIm * roots[low]!;
    bins[low] = evenRe + turnedRe;
    bins[low + 1] = evenIm + turnedIm;
    bins[high] = evenRe - turnedRe;
    bins[high + 1] = turnedIm - evenIm;
  }
}

/** Bluestein's algorithm: a DFT of any length as a convolution. An FFT between conjugates is the inverse one. */
function chirpTransform(tables: ComplexFftTables, { chirp, filter }: BluesteinTables): Float64Array {
  const transformed = complexFft(tables, multiply(tables.data, 1, chirp));
  return multiply(complexFft(tables, multiply(transformed, -1, filter)), -1, chirp);
}

function computeFilter(tables: ComplexFftTables, { chirp, filter, hasFilter }: BluesteinTables): void {
  const wrapped = tables.data.fill(0);
  for (let at = 0; at < chirp.length; at++) {
    const opposite = (filter.length - (at & ~1) + (at & 1)) % filter.length;
    wrapped[at] = wrapped[opposite] = (2 * chirp[at]!) / filter.length;
  }
  const transformed = complexFft(tables, wrapped);
  for (let at = 0; at < filter.length; at++) filter[at] = transformed[at]!;
  hasFilter[0] = 1;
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
