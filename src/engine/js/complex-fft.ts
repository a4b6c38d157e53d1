import type { ComplexFftTables } from '../steps.js';

const COS_FIFTH = 0.30901699437494745;
const SIN_FIFTH = 0.9510565162951535;
const COS_TWO_FIFTHS = -0.8090169943749475;
const SIN_TWO_FIFTHS = 0.5877852522924731;

/**
 * Stockham's FFT of `from`, which is the tables' `data` or `spare`. Returns the one that holds the result.
 *
 * Each pass splits every one of `stride` / 2 interleaved transforms into `radix` shorter ones.
 */
export function complexFft({ radices, roots, data, spare }: ComplexFftTables, from: Float64Array): Float64Array {
  for (let pass = 0, stride = 2; pass < radices.length; pass++) {
    const radix = radices[pass]!;
    const to = from === data ? spare : data;
    if (radix === 4) radix4(from, to, roots, stride);
    else if (radix === 5) radix5(from, to, roots, stride);
    else if (radix === 2) lastRadix2(from, to, stride);
    else anyRadix(from, to, roots, stride, radix);
    from = to;
    stride *= radix;
  }
  return from;
}

function lastRadix2(from: Float64Array, to: Float64Array, stride: number): void {
  for (let at = 0; at < stride; at++) {
    const even = from[at]!;
    const odd = from[at + stride]!;
    to[at] = even + odd;
    to[at + stride] = even - odd;
  }
}

function radix4(from: Float64Array, to: Float64Array, roots: Float64Array, stride: number): void {
  const gap = roots.length >> 2;
  for (let root = 0; root < gap; root += stride) {
    const cos1 = roots[root]!;
    const sin1 = roots[root + 1]!;
    const cos2 = roots[2 * root]!;
    const sin2 = roots[2 * root + 1]!;
    const cos3 = roots[3 * root]!;
    const sin3 = roots[3 * root + 1]!;
    for (let at = root, out = 4 * root; at < root + stride; at += 2, out += 2) {
      // Each value is read once: V8 does not merge reads of a typed array.
      const re0 = from[at]!;
      const im0 = from[at + 1]!;
      const re1 = from[at + gap]!;
      const im1 = from[at + gap + 1]!;
      const re2 = from[at + 2 * gap]!;
      const im2 = from[at + 2 * gap + 1]!;
      const re3 = from[at + 3 * gap]!;
      const im3 = from[at + 3 * gap + 1]!;
      const evenSumRe = re0 + re2;
      const evenSumIm = im0 + im2;
      const evenDiffRe = re0 - re2;
      const evenDiffIm = im0 - im2;
      const oddSumRe = re1 + re3;
      const oddSumIm = im1 + im3;
      const oddDiffRe = re1 - re3;
      const oddDiffIm = im1 - im3;
      to[out] = evenSumRe + oddSumRe;
      to[out + 1] = evenSumIm + oddSumIm;
      to[out + stride] = (evenDiffRe + oddDiffIm) * cos1 - (evenDiffIm - oddDiffRe) * sin1;
      to[out + stride + 1] = (evenDiffRe + oddDiffIm) * sin1 + (evenDiffIm - oddDiffRe) * cos1;
      to[out + 2 * stride] = (evenSumRe - oddSumRe) * cos2 - (evenSumIm - oddSumIm) * sin2;
      to[out + 2 * stride + 1] = (evenSumRe - oddSumRe) * sin2 + (evenSumIm - oddSumIm) * cos2;
      to[out + 3 * stride] = (evenDiffRe - oddDiffIm) * cos3 - (evenDiffIm + oddDiffRe) * sin3;
      to[out + 3 * stride + 1] = (evenDiffRe - oddDiffIm) * sin3 + (evenDiffIm + oddDiffRe) * cos3;
    }
  }
}

function radix5(from: Float64Array, to: Float64Array, roots: Float64Array, stride: number): void {
  const gap = (roots.length / 5) | 0;
  for (let root = 0; root < gap; root += stride) {
    for (let at = root, out = 5 * root; at < root + stride; at += 2, out += 2) {
      const re0 = from[at]!;
      const im0 = from[at + 1]!;
      const re1 = from[at + gap]!;
      const im1 = from[at + gap + 1]!;
      const re2 = from[at + 2 * gap]!;
      const im2 = from[at + 2 * gap + 1]!;
      const re3 = from[at + 3 * gap]!;
      const im3 = from[at + 3 * gap + 1]!;
      const re4 = from[at + 4 * gap]!;
      const im4 = from[at + 4 * gap + 1]!;
      const outerSumRe = re1 + re4;
      const outerSumIm = im1 + im4;
      const outerDiffRe = re1 - re4;
      const outerDiffIm = im1 - im4;
      const innerSumRe = re2 + re3;
      const innerSumIm = im2 + im3;
      const innerDiffRe = re2 - re3;
      const innerDiffIm = im2 - im3;
      to[out] = re0 + outerSumRe + innerSumRe;
      to[out + 1] = im0 + outerSumIm + innerSumIm;
      // Outputs k and 5 − k share their cosine terms, and their sine terms but for the sign.
      for (let k = 1; k <= 2; k++) {
        const outerCos = k === 1 ? COS_FIFTH : COS_TWO_FIFTHS;
        const innerCos = k === 1 ? COS_TWO_FIFTHS : COS_FIFTH;
        const outerSin = k === 1 ? SIN_FIFTH : SIN_TWO_FIFTHS;
        const innerSin = k === 1 ? SIN_TWO_FIFTHS : -SIN_FIFTH;
        const cosRe = re0 + outerCos * outerSumRe + innerCos * innerSumRe;
        const cosIm = im0 + outerCos * outerSumIm + innerCos * innerSumIm;
        const sinRe = outerSin * outerDiffIm + innerSin * innerDiffIm;
        const sinIm = outerSin * outerDiffRe + innerSin * innerDiffRe;
        const lowCos = roots[k * root]!;
        const lowSin = roots[k * root + 1]!;
        const highCos = roots[(5 - k) * root]!;
        const highSin = roots[(5 - k) * root + 1]!;
        to[out + k * stride] = (cosRe + sinRe) * lowCos - (cosIm - sinIm) * lowSin;
        to[out + k * stride + 1] = (cosRe + sinRe) * lowSin + (cosIm - sinIm) * lowCos;
        to[out + (5 - k) * stride] = (cosRe - sinRe) * highCos - (cosIm + sinIm) * highSin;
        to[out + (5 - k) * stride + 1] = (cosRe - sinRe) * highSin + (cosIm + sinIm) * highCos;
      }
    }
  }
}

function anyRadix(from: Float64Array, to: Float64Array, roots: Float64Array, stride: number, radix: number): void {
  const gap = (roots.length / radix) | 0;
  for (let root = 0; root < gap; root += stride) {
    for (let k = 0; k < radix; k++) {
      const cos = roots[k * root]!;
      const sin = roots[k * root + 1]!;
      for (let at = root, out = radix * root + k * stride; at < root + stride; at += 2, out += 2) {
        let re = from[at]!;
        let im = from[at + 1]!;
        for (let term = at + gap, turn = k * gap; term < roots.length; term += gap, turn += k * gap) {
          if (turn >= roots.length) turn -= roots.length;
          re += from[term]! * roots[turn]! - from[term + 1]! * roots[turn + 1]!;
          im += from[term]! * roots[turn + 1]! + from[term + 1]! * roots[turn]!;
        }
        to[out] = re * cos - im * sin;
        to[out + 1] = re * sin + im * cos;
      }
    }
  }
}
