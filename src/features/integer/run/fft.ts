/** A real FFT in 16-bit integers. It rounds where KISS FFT's fixed-point build does, as that noise is in the bands. */
import { BITS, INT16_MAX } from './formats.js';

/** The power of each bin of the frame. Complex arrays hold real and imaginary parts in turn. */
export interface IntegerSpectrumStep {
  op: 'integerSpectrum';
  input: Float32Array;
  window: Int32Array;
  /** The frame under the window, then zeros. Each two samples are taken as one complex point. */
  windowed: Int32Array;
  /** The point that each place holds before the first pass. */
  order: Int32Array;
  /** e^(−2πik / points) */
  roots: Int32Array;
  /** −i·e^(−2πik / size), to unpack the real transform. */
  splitRoots: Int32Array;
  points: Int32Array;
  power: Float64Array;
  /** The bits by which the frame was shifted up, so that it fills 16. */
  shift: Int32Array;
}

export function integerSpectrum(step: IntegerSpectrumStep): void {
  const { windowed, order, points, roots } = step;
  const shift = applyWindow(step);
  step.shift[0] = shift;
  for (let place = 0; place < order.length; place++) {
    points[2 * place] = wrap(windowed[2 * order[place]!]! << shift);
    points[2 * place + 1] = wrap(windowed[2 * order[place]! + 1]! << shift);
  }

  let span = 1;
  const isPowerOfFour = Math.clz32(order.length) % 2 === 1;
  if (!isPowerOfFour) {
    joinPairs(points);
    span = 2;
  }
  for (; span < order.length; span *= 4) joinFours(points, roots, span);
  unpack(step);
}

/** Returns the bits that the largest sample leaves free. */
function applyWindow({ input, window, windowed }: IntegerSpectrumStep): number {
  let largest = 0;
  for (let at = 0; at < window.length; at++) {
    const sample = Math.round(Math.min(Math.max(input[at]!, -INT16_MAX - 1), INT16_MAX)) | 0;
    const value = Math.imul(sample, window[at]!) >> BITS.weight;
    windowed[at] = value;
    // −32768 has no opposite in 16 bits, so it never counts as the largest.
    largest = Math.max(largest, wrap(Math.abs(value)));
  }
  return Math.clz32(largest) - 17;
}

/** What a 16-bit integer keeps of a value. */
function wrap(value: number): number {
  return (value << 16) >> 16;
}

/** Rounds a product with a root back to 16 bits. */
function rescale(product: number): number {
  return wrap((product + (1 << (BITS.root - 1))) >> BITS.root);
}

/** Each pass divides by its radix, so that no sum overflows. */
function half(value: number): number {
  return rescale(Math.imul(value, INT16_MAX >> 1));
}

function quarter(value: number): number {
  return rescale(Math.imul(value, INT16_MAX >> 2));
}

/** The two parts of (real + i·imaginary) · roots[at]. */
function turnedReal(real: number, imaginary: number, roots: Int32Array, at: number): number {
  return rescale((Math.imul(real, roots[at]!) - Math.imul(imaginary, roots[at + 1]!)) | 0);
}

function turnedImaginary(real: number, imaginary: number, roots: Int32Array, at: number): number {
  return rescale((Math.imul(real, roots[at + 1]!) + Math.imul(imaginary, roots[at]!)) | 0);
}

/** Transforms of two points. Their root is 1, which as an integer is just under that. */
function joinPairs(points: Int32Array): void {
  for (let pair = 0; pair < points.length; pair += 4) {
    for (let at = pair; at < pair + 2; at++) {
      const first = half(points[at]!);
      const second = rescale(Math.imul(half(points[at + 2]!), INT16_MAX));
      points[at] = wrap(first + second);
      points[at + 2] = wrap(first - second);
    }
  }
}

/** Joins each four transforms of `span` points into one. */
function joinFours(points: Int32Array, roots: Int32Array, span: number): void {
  const gap = 2 * span;
  const rootStep = (points.length / (4 * span)) | 0;
  for (let group = 0; group < points.length; group += 4 * gap) {
    for (let a = group, root = 0; a < group + gap; a += 2, root += rootStep) {
      const b = a + gap;
      const c = b + gap;
      const d = c + gap;
      for (let at = a; at <= d; at += gap) {
        const real = quarter(points[at]!);
        const imaginary = quarter(points[at + 1]!);
        const turn = root * (((at - a) / gap) | 0);
        points[at] = at === a ? real : turnedReal(real, imaginary, roots, turn);
        points[at + 1] = at === a ? imaginary : turnedImaginary(real, imaginary, roots, turn);
      }
      const evenSumReal = points[a]! + points[c]!;
      const evenSumImaginary = points[a + 1]! + points[c + 1]!;
      const evenGapReal = points[a]! - points[c]!;
      const evenGapImaginary = points[a + 1]! - points[c + 1]!;
      const oddSumReal = points[b]! + points[d]!;
      const oddSumImaginary = points[b + 1]! + points[d + 1]!;
      const oddGapReal = points[b]! - points[d]!;
      const oddGapImaginary = points[b + 1]! - points[d + 1]!;
      points[a] = wrap(evenSumReal + oddSumReal);
      points[a + 1] = wrap(evenSumImaginary + oddSumImaginary);
      points[b] = wrap(evenGapReal + oddGapImaginary);
      points[b + 1] = wrap(evenGapImaginary - oddGapReal);
      points[c] = wrap(evenSumReal - oddSumReal);
      points[c + 1] = wrap(evenSumImaginary - oddSumImaginary);
      points[d] = wrap(evenGapReal - oddGapImaginary);
      points[d + 1] = wrap(evenGapImaginary + oddGapReal);
    }
  }
}

/** Bin k and its mirror image come from point k and the conjugate of that point's mirror image. */
function unpack({ points, splitRoots, power }: IntegerSpectrumStep): void {
  const last = power.length - 1;
  power[0] = (half(points[0]!) + half(points[1]!)) ** 2;
  power[last] = (half(points[0]!) - half(points[1]!)) ** 2;
  for (let bin = 1; 2 * bin <= last; bin++) {
    const mirror = last - bin;
    const real = half(points[2 * bin]!);
    const imaginary = half(points[2 * bin + 1]!);
    const mirrorReal = half(points[2 * mirror]!);
    const mirrorImaginary = half(wrap(-points[2 * mirror + 1]!));
    const sumReal = real + mirrorReal;
    const sumImaginary = imaginary + mirrorImaginary;
    const gapReal = turnedReal(real - mirrorReal, imaginary - mirrorImaginary, splitRoots, 2 * bin);
    const gapImaginary = turnedImaginary(real - mirrorReal, imaginary - mirrorImaginary, splitRoots, 2 * bin);
    power[bin] = ((sumReal + gapReal) >> 1) ** 2 + ((sumImaginary + gapImaginary) >> 1) ** 2;
    power[mirror] = ((sumReal - gapReal) >> 1) ** 2 + ((gapImaginary - sumImaginary) >> 1) ** 2;
  }
}
