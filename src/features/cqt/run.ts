import type { LoopSet } from '../../engine/kernel.js';
import { END, type Level } from '../halving/run.js';

/** Copies the samples of one octave's FFT out of its level. */
export interface RecallStep {
  op: 'recall';
  level: Level;
  /** Samples at the full rate for each of the level's. */
  stride: number;
  /** The length of the stream so far, at the full rate. */
  streamLength: Float64Array;
  /** Samples at the full rate from the end of the output to the end of the stream. */
  delay: number;
  output: Float32Array;
}

/** Complex filters that each weigh one run of an FFT's bins. */
export interface SparseFilters {
  firstBins: Int32Array;
  /** Where each filter's weights end, and the next one's begin. */
  ends: Int32Array;
  /** Real and imaginary parts in turn. */
  weights: Float32Array;
}

/** output = |Σ weights · spectrum| for each filter. */
export interface ConstantQStep extends SparseFilters {
  op: 'constantQ';
  real: Float32Array;
  imaginary: Float32Array;
  output: Float32Array;
}

function recall({ level, stride, streamLength, delay, output }: RecallStep): void {
  const { samples, marks, count } = level;
  const end = Math.floor((streamLength[0]! - delay) / stride + 0.5);
  const newerSamples = (count[0]! - end) | 0;
  const first = marks[END]! - newerSamples - output.length;
  for (let at = 0; at < output.length; at++) output[at] = samples[first + at]!;
}

function constantQ({ real, imaginary, firstBins, ends, weights, output }: ConstantQStep): void {
  let at = 0;
  for (let filter = 0; filter < output.length; filter++) {
    const end = ends[filter]!;
    let sumReal = 0;
    let sumImaginary = 0;
    for (let bin = firstBins[filter]!; at < end; bin++, at += 2) {
      sumReal += weights[at]! * real[bin]! - weights[at + 1]! * imaginary[bin]!;
      sumImaginary += weights[at]! * imaginary[bin]! + weights[at + 1]! * real[bin]!;
    }
    output[filter] = Math.sqrt(sumReal * sumReal + sumImaginary * sumImaginary);
  }
}

export const loops: LoopSet = { js: { recall, constantQ } };
