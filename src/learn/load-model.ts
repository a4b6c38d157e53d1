import {
  anything,
  type Check,
  fields,
  integer,
  isA,
  listOf,
  number,
  oneOf,
  refuse,
  rule,
  string,
} from '../config/check.js';
import { checkRate } from '../config/limits.js';
import { MelstreamError } from '../errors.js';
import { createPlan, vectorFeatures } from '../features/all.js';
import { checkConfig } from '../features/config.js';
import type { Config, VectorFeature } from '../features/index.js';
import { MAX_CLASSES } from './clips.js';
import { checkDmelConfig, checkDmelFeature } from './dmel-config.js';
import {
  type BasisModel,
  type DmelModel,
  MAX_COMPONENTS,
  MAX_FRAMES,
  type MixtureComponent,
  type MixtureModel,
  type Model,
} from './model.js';

const float = number(-3e38, 3e38);

export const checkVectorFeature: Check = (value, path) => oneOf(...Object.keys(vectorFeatures))(value, path);

const checkLabels: Check = (labels, path) => {
  listOf(string, 2, MAX_CLASSES)(labels, path);
  if (new Set(labels as string[]).size < (labels as string[]).length) refuse(`${path} has the same label twice.`);
};

/** A list of exactly `length` items; `reason` says what sets that. */
function exactly(length: number, reason: string, item: Check): Check {
  return (value, path) => {
    if (Array.isArray(value) && value.length !== length) {
      refuse(`${path} has ${value.length} items, but needs ${length}: ${reason}.`);
    }
    listOf(item, length, length)(value, path);
  };
}

/** An object with all of these fields and no others. */
function record<T>(checks: Record<keyof T & string, Check>): Check {
  return fields<T>(checks, Object.keys(checks) as (keyof T)[]);
}

/** Checks that a model's config can run, and gives the width of a feature under it. */
export function featureWidth(config: Config, feature: VectorFeature): number {
  checkRate(config.sampleRate, 'model.config.sampleRate');
  return createPlan([feature], config, config.sampleRate!).layout.columns[0]!.width;
}

function checkDmel(model: DmelModel): void {
  record<DmelModel>({
    version: anything,
    kind: anything,
    config: checkDmelConfig,
    feature: checkDmelFeature,
    frames: integer(1, MAX_FRAMES),
    labels: checkLabels,
    weights: anything,
    biases: anything,
  })(model, 'model');
  const { frames, labels } = model;
  const width = featureWidth(model.config, model.feature);
  const row = exactly(frames * width, `${frames} frames of ${width} values`, float);
  exactly(labels.length, 'one for each label', row)(model.weights, 'model.weights');
  exactly(labels.length, 'one for each label', float)(model.biases, 'model.biases');
}

function checkMixtures(model: MixtureModel): void {
  record<MixtureModel>({
    version: anything,
    kind: anything,
    config: checkConfig,
    feature: checkVectorFeature,
    labels: checkLabels,
    mixtures: anything,
  })(model, 'model');
  const width = featureWidth(model.config, model.feature);
  const vector = (item: Check): Check => exactly(width, `the width of ${model.feature}`, item);
  const component = record<MixtureComponent>({
    weight: number(1e-300, 1),
    means: vector(float),
    variances: vector(number(1e-100, 1e100)),
  });
  const mixture: Check = (components, path) => {
    listOf(component, 1, MAX_COMPONENTS)(components, path);
    const total = (components as MixtureComponent[]).reduce((sum, { weight }) => sum + weight, 0);
    if (Math.abs(total - 1) > 1e-3) refuse(`The weights of ${path} add up to ${total}, not 1.`);
  };
  exactly(model.labels.length, 'one for each label', mixture)(model.mixtures, 'model.mixtures');
}

function checkBasis(model: BasisModel): void {
  record<BasisModel>({ version: anything, kind: anything, config: checkConfig, eigenvalues: anything })(model, 'model');
  rule('the fitted rows', Array.isArray)(model.config.mfcc?.basis, 'model.config.mfcc.basis');
  featureWidth(model.config, 'mfcc');
  const bands = model.config.mfcc.basis[0]!.length;
  exactly(bands, 'one for each band', number(0, 1e100))(model.eigenvalues, 'model.eigenvalues');
}

const CHECKS = { dmel: checkDmel, mixtures: checkMixtures, basis: checkBasis };

function checkModel(model: Model, kinds: readonly Model['kind'][]): void {
  rule('an object or its JSON text', (value) => isA('Object', value))(model, 'model');
  rule('1, or a newer melstream that reads this model', (value) => value === 1)(model.version, 'model.version');
  oneOf(...kinds)(model.kind, 'model.kind');
  (CHECKS[model.kind] as (model: Model) => void)(model);
}

/** Parses and checks a model that must be one of these kinds. */
export function openModel<K extends Model['kind']>(stored: unknown, kinds: readonly K[]): Extract<Model, { kind: K }> {
  try {
    // Node leaves a file's byte-order mark in its text, and `trim` takes it off.
    const model = typeof stored === 'string' ? JSON.parse(stored.trim()) : stored;
    checkModel(model, kinds);
    return model;
  } catch (cause) {
    const fault = cause instanceof SyntaxError ? `It is not JSON (${cause.message}).` : (cause as Error).message;
    const message = `This model cannot be used. ${fault} Load it as it was saved, or fit it again.`;
    throw new MelstreamError('invalid-model', message, { cause });
  }
}

/** Checks a stored model, given as JSON text or already parsed. With `kind`, a model of another kind is an error. */
export function loadModel<K extends Model['kind'] = Model['kind']>(
  stored: unknown,
  kind?: K,
): Extract<Model, { kind: K }> {
  const kinds = Object.keys(CHECKS) as K[];
  if (kind !== undefined) oneOf(...kinds)(kind, 'kind');
  return openModel(stored, kind ? [kind] : kinds);
}
