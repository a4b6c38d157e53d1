import type { BluesteinTables, ComplexFftTables, SpectrumStep } from '../steps.js';
import { complexFft } from './complex-fft.js';

export function spectrum(step: SpectrumStep, start: number): void {
  const { size, complex, bluestein } = step.scalar;
  if (bluestein && !bluestein.hasFilter[0]) computeFilter(complex, bluestein);
  const points = applyWindow(step, step.slides ? start : 0);
  const bins = bluestein ? chirpTransform(complex, bluestein) : complexFft(complex, points);
  if (size & 1) storeOdd(step, bins);
  else unpack(step, bins);
}

/** An even size packs two samples into each complex point; an odd one leaves the imaginary parts zero. */
function applyWindow({ input, scalar }: SpectrumStep, first: number): Float64Array {
  const { size, window, complex } = scalar;
  const points = complex.data;
  const { length } = window;
  let at = 0;
  if (size & 1) points.fill(0);
  else {
    points.fill(0, length);
    for (; at + 4 <= length; at += 4) {
      const sample = first + at;
      points[at] = input[sample]! * window[at]!;
      points[at + 1] = input[sample + 1]! * window[at + 1]!;
      points[at + 2] = input[sample + 2]! * window[at + 2]!;
      points[at + 3] = input[sample + 3]! * window[at + 3]!;
    }
  }
  for (; at < length; at++) points[at << (size & 1)] = input[first + at]! * window[at]!;
  return points;
}

function storeOdd({ output, imaginary }: SpectrumStep, bins: Float64Array): void {
  for (let bin = 0; bin < output.length; bin++) {
    const re = bins[2 * bin]!;
    const im = bins[2 * bin + 1]!;
    output[bin] = imaginary ? re : re * re + im * im;
    if (imaginary) imaginary[bin] = im;
  }
}

/** From the transform of the packed samples to that of the real ones, two opposite bins at a time. */
function unpack({ output, imaginary, scalar: { size, splitRoots } }: SpectrumStep, bins: Float64Array): void {
  bins[size] = bins[0]!;
  bins[size + 1] = bins[1]!;
  for (let low = 0, high = size; low <= high; low += 2, high -= 2) {
    const re = bins[low]!;
    const im = bins[low + 1]!;
    const oppositeRe = bins[high]!;
    const oppositeIm = bins[high + 1]!;
    const halfCos = 0.5 * splitRoots[low]!;
    const halfSin = 0.5 * splitRoots[low + 1]!;
    const evenRe = 0.5 * (re + oppositeRe);
    const evenIm = 0.5 * (im - oppositeIm);
    const oddRe = (im + oppositeIm) * halfCos - (oppositeRe - re) * halfSin;
    const oddIm = (im + oppositeIm) * halfSin + (oppositeRe - re) * halfCos;
    const lowRe = evenRe + oddRe;
    const lowIm = evenIm + oddIm;
    const highRe = evenRe - oddRe;
    const highIm = oddIm - evenIm;
    output[low >> 1] = imaginary ? lowRe : lowRe * lowRe + lowIm * lowIm;
    output[high >> 1] = imaginary ? highRe : highRe * highRe + highIm * highIm;
    if (imaginary) {
      imaginary[low >> 1] = lowIm;
      imaginary[high >> 1] = highIm;
    }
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
