import type { Field } from '../../../engine/simd/fields.js';
import { END, type Level } from '../../halving/run.js';

/** Copies the span in which the period is sought, less the mean of the window that ends it. */
export interface SpanStep {
  op: 'takeSpan';
  level: Level;
  /** Samples from the end of the span to the end of the level. */
  delay: number;
  windowSize: number;
  output: Float32Array;
  /** Σ x² over the window. */
  energy: Float32Array;
}

export function takeSpan({ level, delay, windowSize, output, energy }: SpanStep): void {
  const { samples, marks } = level;
  const end = marks[END]! - delay;
  let sum = 0;
  for (let at = end - windowSize; at < end; at++) sum += samples[at]!;
  const mean = sum / windowSize;

  const start = end - output.length;
  for (let at = 0; at < output.length; at++) output[at] = samples[start + at]! - mean;
  let squares = 0;
  for (let at = output.length - windowSize; at < output.length; at++) squares += output[at]! * output[at]!;
  energy[0] = squares;
}

export function spanFields({ level, delay, windowSize, output, energy }: SpanStep): Field[] {
  return [level.samples, level.marks.subarray(END), delay, windowSize, output, output.length, energy];
}
