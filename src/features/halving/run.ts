import type { LoopSet } from '../../engine/kernel.js';
import type { Field } from '../../engine/simd/fields.js';
import { PHASE_BITS, PHASES } from './assembly/phases.js';
import { wasmText } from './generated/wasm.js';

/** The recent past of the stream, at the analysis rate or at one made from it. */
export interface Level {
  /** A buffer that slides: once it holds twice `history` samples, the last `history` move to the front. */
  samples: Float32Array;
  history: number;
  /** Where the samples of the stream's newest piece lie: at FRESH and END. */
  marks: Int32Array;
  /** Samples so far. Sample 0 of every halved level stands for the same instant. */
  count: Float64Array;
}

export const FRESH = 0;
export const END = 1;

/** Appends `input[start…end)` to the level that has the full rate. */
export interface CollectStep {
  op: 'collect';
  input: Float32Array;
  output: Level;
}

/** Appends every second sample of a level, low-pass filtered, to the next one. */
export interface HalveStep extends HalfBand {
  op: 'halve';
  input: Level;
  output: Level;
}

/** A symmetric filter with ½ at its centre, and zeros at every other even distance from it. */
export interface HalfBand {
  /** A zero, which makes their number a multiple of four, and then the weights from −`reach` to `reach`. */
  weights: Float32Array;
  /** An odd number of samples. */
  reach: number;
}

/** Appends a level's fresh samples, low-pass filtered, to one whose samples are `stride` phases apart. */
export interface ThinStep {
  op: 'thin';
  input: Level;
  output: Level;
  stride: number;
  /** A row of `taps` for each phase, from the oldest sample to the newest. `taps` is a multiple of eight. */
  weights: Float32Array;
  taps: number;
  /** Phases from the first fresh input to the newest one that the next output needs. */
  due: Int32Array;
}

/** Makes room for `length` new samples, and marks them as the fresh ones. Returns where they go. */
function extend({ samples, history, marks, count }: Level, length: number): number {
  let start = marks[END]!;
  if (start >= 2 * history) {
    samples.copyWithin(0, start - history, start);
    start = history;
  }
  marks[FRESH] = start;
  marks[END] = start + length;
  count[0]! += length;
  return start;
}

function collect({ input, output }: CollectStep, start: number, end: number): void {
  const { samples } = output;
  const shift = extend(output, end - start) - start;
  for (let at = start; at < end; at++) samples[at + shift] = input[at]!;
}

function halve({ input, output, weights, reach }: HalveStep): void {
  const from = input.samples;
  const to = output.samples;
  // Output n is centred on input 2n, and can be made once the input `reach` after that has come.
  const unused = (input.count[0]! - 2 * output.count[0]!) | 0;
  const length = Math.max(0, (unused - reach + 1) >> 1);
  const start = extend(output, length);

  let centre = input.marks[END]! - unused;
  for (let at = start; at < start + length; at++, centre += 2) {
    let sum = 0.5 * from[centre]!;
    for (let distance = 1; distance <= reach; distance += 2) {
      sum += weights[reach + 1 + distance]! * (from[centre - distance]! + from[centre + distance]!);
    }
    to[at] = sum;
  }
}

function thin({ input, output, stride, weights, taps, due }: ThinStep): void {
  const from = input.samples;
  const fresh = input.marks[FRESH]!;
  const freshPhases = PHASES * (input.marks[END]! - fresh);
  let position = due[0]!;
  const length = ((freshPhases - position + stride - 1) / stride) | 0;
  const start = extend(output, length);

  for (let at = start; at < start + length; at++, position += stride) {
    const oldest = fresh + (position >> PHASE_BITS) + 1 - taps;
    const row = (position % PHASES) * taps;
    let sum = 0;
    for (let tap = 0; tap < taps; tap++) sum += weights[row + tap]! * from[oldest + tap]!;
    output.samples[at] = sum;
  }
  due[0] = position - freshPhases;
}

// The steps as the classes in `assembly/index.ts` lay them out.

function outputFields({ samples, history, marks, count }: Level): Field[] {
  return [samples, history, marks, count];
}

function collectFields({ input, output }: CollectStep): Field[] {
  return [...outputFields(output), input];
}

function halveFields({ input, output, weights, reach }: HalveStep): Field[] {
  return [...outputFields(output), input.samples, input.marks, input.count, weights, weights.length, reach];
}

function thinFields({ input, output, stride, weights, taps, due }: ThinStep): Field[] {
  return [...outputFields(output), input.samples, input.marks, stride, weights, taps, due];
}

export const loops: LoopSet = {
  js: { collect, halve, thin },
  simd: { wasmText, fields: { collect: collectFields, halve: halveFields, thin: thinFields } },
};
