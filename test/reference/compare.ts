import { analyze, type Config, type Feature, type FeatureMatrix } from '../../src/index.js';
import { rowsOf } from '../support/frames.js';
import { peak } from '../support/signals.js';
import { type Answer, decodeFloats } from './answer.js';

/** The largest error that counts as equal, for each kind of feature. */
export const TOLERANCES = {
  /** Of the frame's peak. */
  linear: 1e-4,
  /** In dB, for values within `LOG_DEPTH_DB` of the frame's peak. */
  log: 0.01,
  /** Of the clip's largest value. */
  mfcc: 1e-3,
  pcen: 1e-3,
  /** Of the largest value of the feature that it is taken from, whose errors it inherits. */
  delta: 1e-3,
  /** The mean over a clip, for the integer front end, in pymicro-features' unit, in which its values span 26. */
  mean: 0.15,
};

const LOG_DEPTH_DB = 60;

export type Kind = keyof typeof TOLERANCES;
export type Errors = Partial<Record<Kind, number>>;
export type Matrices = Record<string, FeatureMatrix>;

/** What a reference made of a clip. `levels` and `dbPerUnit` are described in oracles/common.py. */
export interface Expected {
  matrices: Matrices;
  levels?: Float32Array;
  dbPerUnit: number[];
  meanErrorScale?: number;
}

/** A value that is past its tolerance. */
export interface Miss {
  feature: string;
  /** Its place in the feature's data. */
  at: number;
  ours: number;
  theirs: number;
}

/** Both sides' features of these samples, with the same shapes. */
export interface Pair {
  samples: Float32Array;
  ours: Matrices;
  expected: Expected;
}

/**
 * Puts melstream's features beside an answer, or says how their shapes differ. The samples are taken to be at the
 * config's rate, so nothing is resampled.
 */
export function pairFeatures(
  config: Config,
  samples: Float32Array,
  answer: Answer,
  kernel: 'simd' | 'js',
): Pair | string {
  const { levels, ...matrices } = Object.fromEntries(
    Object.entries(answer.matrices).map(([name, { shape, data }]) => [name, { shape, data: decodeFloats(data) }]),
  ) as Matrices;
  const { dbPerUnit, meanErrorScale } = answer;
  const features = Object.keys(matrices) as Feature[];
  const ours = analyze(samples, config.sampleRate!, { features, config, kernel }) as unknown as Matrices;
  for (const feature of features) {
    const [mine, theirs] = [ours[feature]!, matrices[feature]!];
    if (mine.shape[0] === theirs.shape[0] && mine.data.length === theirs.data.length) continue;
    return `${feature} has the shape [${mine.shape}], and theirs [${theirs.shape}]`;
  }
  return { samples, ours, expected: { matrices, levels: levels?.data, dbPerUnit, meanErrorScale } };
}

/** The worst error of each kind, and every value past its tolerance. A NaN is an infinite error. */
export function measure(actual: Matrices, expected: Expected): { errors: Errors; misses: Miss[] } {
  if (expected.meanErrorScale) return measureMean(actual, expected);
  const errors: Errors = {};
  const misses: Miss[] = [];
  for (const [feature, { data: theirs }] of Object.entries(expected.matrices)) {
    const ours = actual[feature]!.data;
    const kind = kindOf(feature);
    const scales = errorScales(feature, expected);
    let worst = errors[kind] ?? 0;
    for (let at = 0; at < theirs.length; at++) {
      if (ours[at] === theirs[at]) continue;
      const scaled = Math.abs(ours[at]! - theirs[at]!) * scales[at]!;
      const error = Number.isNaN(scaled) ? Number.POSITIVE_INFINITY : scaled;
      if (error > TOLERANCES[kind]) misses.push({ feature, at, ours: ours[at]!, theirs: theirs[at]! });
      worst = Math.max(worst, error);
    }
    errors[kind] = worst;
  }
  return { errors, misses };
}

function measureMean(actual: Matrices, expected: Expected): { errors: Errors; misses: Miss[] } {
  const ours = actual.logMel!.data;
  const theirs = expected.matrices.logMel!.data;
  const unequal: Miss[] = [];
  let mean = 0;
  for (let at = 0; at < theirs.length; at++) {
    if (ours[at] === theirs[at]) continue;
    unequal.push({ feature: 'logMel', at, ours: ours[at]!, theirs: theirs[at]! });
    mean += (expected.meanErrorScale! * Math.abs(ours[at]! - theirs[at]!)) / theirs.length;
  }
  return { errors: { mean }, misses: mean <= TOLERANCES.mean ? [] : unequal };
}

function kindOf(feature: string): Kind {
  if (feature.includes('Delta')) return 'delta';
  return ({ logMel: 'log', mfcc: 'mfcc', pcen: 'pcen' } as const)[feature] ?? 'linear';
}

/** For each value, what turns a difference into the error that `TOLERANCES` bounds. */
function errorScales(feature: string, expected: Expected): Float64Array {
  const matrix = expected.matrices[feature]!;
  const scales = new Float64Array(matrix.data.length);
  const kind = kindOf(feature);
  if (kind === 'log') return decibelScales(matrix, expected);
  if (kind !== 'linear') {
    // Silence, taken relative to its own maximum, is all zeros. No error is relative to that, so it counts as it is.
    const largest = peak(expected.matrices[feature.split('Delta')[0]!]!.data) || 1;
    return scales.fill(1 / largest);
  }
  for (const [frame, row] of rowsOf(matrix).entries()) {
    scales.fill(1 / peak(row), frame * row.length, (frame + 1) * row.length);
  }
  return scales;
}

/** The decibels in one unit of each value; or 0 for a band too far under its frame's loudest to be judged. */
function decibelScales({ data, shape: [, width] }: FeatureMatrix, { dbPerUnit, levels }: Expected): Float64Array {
  const scales = new Float64Array(data.length).map((_, at) => dbPerUnit[at % width] ?? dbPerUnit[0]!);
  const decibels = levels ?? data.map((value, at) => value * scales[at]!);
  for (let start = 0; start < decibels.length; start += width) {
    // A level of NaN is never the peak, and is always judged.
    let top = Number.NEGATIVE_INFINITY;
    for (let at = start; at < start + width; at++) if (decibels[at]! > top) top = decibels[at]!;
    for (let at = start; at < start + width; at++) if (decibels[at]! < top - LOG_DEPTH_DB) scales[at] = 0;
  }
  return scales;
}
