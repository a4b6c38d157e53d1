/**
 * The stream at about the rate that a feature wants, through a gentle filter. For a feature that needs neither a flat
 * band nor an exact rate, this takes a quarter of the time of a branch and its resampler.
 */
import type { Graph } from '../../plan/graph.js';
import { kaiserWindow } from '../../plan/kaiser.js';
import { PHASES } from './assembly/phases.js';
import { addLevels, emptyLevel } from './plan.js';
import type { Level, ThinStep } from './run.js';

/** The filter is flat up to, and stops from, these shares of the lower of the two rates. */
const PASS_EDGE = 0.31;
const STOP_EDGE = 0.525;
const ATTENUATION_DB = 72;

export interface Thinned {
  level: Level;
  /** Seconds from its newest sample to the end of the stream. */
  delaySeconds: number;
}

/** The lowest rate from `leastRate` up that `addThinned` can make: 16036 Hz for 16000, from 44.1 kHz. */
export function thinnedRate(sampleRate: number, leastRate: number): number {
  return (PHASES * sampleRate) / Math.floor((PHASES * sampleRate) / leastRate);
}

/** Adds the steps that fill a level at a `thinnedRate`. It keeps `history` samples before its fresh ones. */
export function addThinned(graph: Graph, rate: number, history: number): Thinned {
  const { sampleRate } = graph.config;
  const lowerRate = Math.min(1, rate / sampleRate);
  const transitionRadians = 2 * Math.PI * lowerRate * (STOP_EDGE - PASS_EDGE);
  const taps = 4 * Math.ceil((ATTENUATION_DB - 7.95) / (2.285 * transitionRadians) / 4);
  const cutoff = (lowerRate * (PASS_EDGE + STOP_EDGE)) / 2;
  // The SIMD loop takes eight taps at a time.
  const zeros = new Array<number>(taps % 8).fill(0);
  const rowSize = zeros.length + taps;
  const rows = Array.from({ length: PHASES }, (_, phase) => [...zeros, ...lowPass(cutoff, taps, phase / PHASES)]);

  const { output } = graph.addToStream<ThinStep>({
    op: 'thin',
    input: addLevels(graph, [], () => rowSize)[0]!,
    output: emptyLevel(history, Math.ceil((graph.plainSamples().length * rate) / sampleRate)),
    stride: Math.round((PHASES * sampleRate) / rate),
    weights: Float32Array.from(rows.flat()),
    taps: rowSize,
    due: new Int32Array(1),
  });
  return { level: output, delaySeconds: taps / 2 / sampleRate };
}

/** A Kaiser-windowed sinc, centred `fraction` of a sample after tap `taps` / 2 − 1. `cutoff` is a share of the rate. */
function lowPass(cutoff: number, taps: number, fraction: number): number[] {
  const windowAt = kaiserWindow(0.1102 * (ATTENUATION_DB - 8.7));
  const weights = Array.from({ length: taps }, (_, tap) => {
    const distance = tap + 1 - taps / 2 - fraction;
    const radians = 2 * Math.PI * cutoff * distance;
    const sinc = distance === 0 ? 1 : Math.sin(radians) / radians;
    return sinc * windowAt(distance / (taps / 2));
  });
  // If the phases differed in gain, they would turn an offset into a tone.
  const gain = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / gain);
}
