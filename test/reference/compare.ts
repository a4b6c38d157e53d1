import { analyze, type Config, type Feature, type FeatureMatrix } from '../../src/index.js';
import { rowsOf } from '../support/frames.js';
import { maxError, peak } from '../support/signals.js';
import { type Answer, decodeFloats } from './oracle.js';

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
};

const LOG_DEPTH_DB = 60;

export type Kind = keyof typeof TOLERANCES;
export type Errors = Partial<Record<Kind, number>>;
type Matrices = Record<string, FeatureMatrix>;

export function matricesOf({ matrices }: Answer): Matrices {
  return Object.fromEntries(
    Object.entries(matrices).map(([name, { shape, data }]) => [name, { shape, data: decodeFloats(data) }]),
  );
}

/** melstream's side of an answer. The samples are taken to be at the config's rate, so nothing is resampled. */
export function ourMatrices(config: Config, samples: Float32Array, answer: Answer, kernel: 'simd' | 'js'): Matrices {
  const features = Object.keys(answer.matrices).filter((name) => name !== 'levels') as Feature[];
  return analyze(samples, config.sampleRate!, { features, config, kernel }) as unknown as Matrices;
}

/** The worst error of each kind. Another shape is an infinite error, and so is a NaN. */
export function measure(actual: Matrices, answer: Answer): Errors {
  const { levels, ...expected } = matricesOf(answer);
  const errors: Errors = {};
  for (const [name, theirs] of Object.entries(expected)) {
    const ours = actual[name]!;
    const kind = kindOf(name);
    let error: number;
    if (ours.shape[0] !== theirs.shape[0] || ours.data.length !== theirs.data.length) error = Number.POSITIVE_INFINITY;
    else if (kind === 'log') error = logError(ours, theirs, answer.dbPerUnit, levels);
    else if (kind === 'linear') error = linearError(ours, theirs);
    else error = relativeError(ours.data, theirs.data, expected[name.split('Delta')[0]!]!.data);
    errors[kind] = Math.max(errors[kind] ?? 0, Number.isNaN(error) ? Number.POSITIVE_INFINITY : error);
  }
  return errors;
}

export function missedKinds(errors: Errors): Kind[] {
  return (Object.keys(errors) as Kind[]).filter((kind) => errors[kind]! > TOLERANCES[kind]);
}

/** A float64 answer without the features that are only rounding, both in it and in `ours`. */
export function withoutZeros(answer: Answer, ours: Matrices): Answer {
  const kept = Object.entries(answer.matrices).filter(
    ([name, { data }]) => name === 'levels' || peak(decodeFloats(data)) > 1e-9 || peak(ours[name]!.data) > 1e-3,
  );
  return { ...answer, matrices: Object.fromEntries(kept) };
}

function kindOf(feature: string): Kind {
  if (feature.includes('Delta')) return 'delta';
  return ({ logMel: 'log', mfcc: 'mfcc', pcen: 'pcen' } as const)[feature] ?? 'linear';
}

function relativeError(ours: Float32Array, theirs: Float32Array, measuredBy = theirs): number {
  const error = maxError(ours, theirs);
  return error && error / peak(measuredBy);
}

function linearError(ours: FeatureMatrix, theirs: FeatureMatrix): number {
  const rows = rowsOf(ours);
  return rowsOf(theirs).reduce((worst, row, frame) => Math.max(worst, relativeError(rows[frame]!, row)), 0);
}

function logError(ours: FeatureMatrix, theirs: FeatureMatrix, dbPerUnit: number[], levels?: FeatureMatrix): number {
  const width = theirs.shape[1];
  const scales = Float64Array.from({ length: width }, (_, column) => dbPerUnit[column] ?? dbPerUnit[0]!);
  const decibels = levels?.data ?? theirs.data.map((value, at) => value * scales[at % width]!);
  let worst = 0;
  for (let start = 0; start < decibels.length; start += width) {
    // A level of NaN is never the peak, and is always judged.
    let top = Number.NEGATIVE_INFINITY;
    for (let at = start; at < start + width; at++) if (decibels[at]! > top) top = decibels[at]!;
    for (let at = start; at < start + width; at++) {
      if (decibels[at]! < top - LOG_DEPTH_DB) continue;
      worst = Math.max(worst, Math.abs(ours.data[at]! - theirs.data[at]!) * scales[at - start]!);
    }
  }
  return worst;
}
