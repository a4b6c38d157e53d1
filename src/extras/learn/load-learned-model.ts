import { anything, type Check, integer, listOf, number, oneOf, refuse, rule, string } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import { createPlan, vectorFeatures } from '../../features/all.js';
import { checkConfig } from '../../features/config.js';
import type { Config, VectorFeature } from '../../features/index.js';
import { MAX_CLASSES } from './clips.js';
import { checkDmelConfig, checkDmelFeature } from './dmel-config.js';
import {
  type BasisModel,
  type ConvolutionBlock,
  type DmelModel,
  MAX_BLOCKS,
  MAX_CHANNELS,
  MAX_COMPONENTS,
  MAX_FRAMES,
  MAX_TAKES,
  MAX_WORD_FRAMES,
  MIN_TAKES,
  MIN_WORD_FRAMES,
  type MixtureComponent,
  type MixtureModel,
  type Model,
  RIM_FRAMES,
  type StoredModel,
  type Word,
  type WordModel,
} from './model.js';
import { outlineWidth } from './outline.js';
import { exactly, type ModelChecks, openStored, record } from './stored.js';
import { BANDS, DESCRIPTOR_WIDTH, wordConfig } from './word-descriptors.js';

const float = number(-3e38, 3e38);

export const checkVectorFeature: Check = (value, path) => oneOf(...Object.keys(vectorFeatures))(value, path);

function labelList(fewest: number): Check {
  return (labels, path) => {
    listOf(string, fewest, MAX_CLASSES)(labels, path);
    if (new Set(labels as string[]).size < (labels as string[]).length) refuse(`${path} has the same label twice.`);
  };
}

/** Checks that a model's config can run, and gives the width of a feature under it. */
export function featureWidth(config: Config, feature: VectorFeature): number {
  checkRate(config.sampleRate, 'model.config.sampleRate');
  return createPlan([feature], config, config.sampleRate!).layout.columns[0]!.width;
}

/** A mixture over frames of this width; `reason` says what sets that. */
function mixtureOf(width: number, reason: string): Check {
  const vector = (item: Check): Check => exactly(width, reason, item);
  const component = record<MixtureComponent>({
    weight: number(1e-300, 1),
    means: vector(float),
    variances: vector(number(1e-100, 1e100)),
  });
  return (components, path) => {
    listOf(component, 1, MAX_COMPONENTS)(components, path);
    const total = (components as MixtureComponent[]).reduce((sum, { weight }) => sum + weight, 0);
    if (Math.abs(total - 1) > 1e-3) refuse(`The weights of ${path} add up to ${total}, not 1.`);
  };
}

const checkConvolutions: Check = (blocks, path) => {
  const block = record<ConvolutionBlock>({ kernel: anything, biases: listOf(float, 1, MAX_CHANNELS) });
  listOf(block, 1, MAX_BLOCKS)(blocks, path);
  let inputs = 1;
  for (const [at, { kernel, biases }] of (blocks as ConvolutionBlock[]).entries()) {
    const outputs = biases.length;
    exactly(9 * inputs * outputs, `3 × 3 × ${inputs} × ${outputs}`, float)(kernel, `${path}[${at}].kernel`);
    inputs = outputs;
  }
};

function checkDmel(model: DmelModel): void {
  record<DmelModel>(
    {
      version: anything,
      kind: anything,
      config: checkDmelConfig,
      feature: checkDmelFeature,
      frames: integer(1, MAX_FRAMES),
      labels: labelList(2),
      convolutions: checkConvolutions,
      weights: anything,
      biases: anything,
      outlines: anything,
    },
    ['convolutions', 'outlines'],
  )(model, 'model');
  const { frames, labels } = model;
  const width = featureWidth(model.config, model.feature);
  const channels = model.convolutions?.at(-1)?.biases.length;
  const row = channels
    ? exactly(channels, 'the channels of the last block', float)
    : exactly(frames * width, `${frames} frames of ${width} values`, float);
  exactly(labels.length, 'one for each label', row)(model.weights, 'model.weights');
  exactly(labels.length, 'one for each label', float)(model.biases, 'model.biases');
  if (model.outlines === undefined) return;
  const outline = mixtureOf(outlineWidth(width), 'one for each cepstral coefficient');
  exactly(labels.length, 'one for each label', outline)(model.outlines, 'model.outlines');
}

function checkMixtures(model: MixtureModel): void {
  record<MixtureModel>({
    version: anything,
    kind: anything,
    config: checkConfig,
    feature: checkVectorFeature,
    labels: labelList(2),
    mixtures: anything,
  })(model, 'model');
  const width = featureWidth(model.config, model.feature);
  const mixture = mixtureOf(width, `the width of ${model.feature}`);
  exactly(model.labels.length, 'one for each label', mixture)(model.mixtures, 'model.mixtures');
}

function checkBasis(model: BasisModel): void {
  record<BasisModel>({ version: anything, kind: anything, config: checkConfig, eigenvalues: anything })(model, 'model');
  rule('the fitted rows', Array.isArray)(model.config.mfcc?.basis, 'model.config.mfcc.basis');
  featureWidth(model.config, 'mfcc');
  const bands = model.config.mfcc.basis[0]!.length;
  exactly(bands, 'one for each band', number(0, 1e100))(model.eigenvalues, 'model.eigenvalues');
}

const checkDescriptor: Check = (descriptor, path) => {
  exactly(DESCRIPTOR_WIDTH, 'cepstra, their slopes and a constant', number(-1, 1))(descriptor, path);
  const length = Math.hypot(...(descriptor as number[]));
  if (Math.abs(length - 1) > 1e-2) refuse(`${path} has the length ${length}, not 1.`);
};

function checkWords(model: WordModel): void {
  record<WordModel>({
    version: anything,
    kind: anything,
    config: checkConfig,
    feature: oneOf('mel'),
    labels: labelList(1),
    words: anything,
  })(model, 'model');
  // A template means something only under the bands and the hop that it was made with.
  const width = featureWidth(model.config, model.feature);
  oneOf(BANDS)(width, 'model.config.mel.bands');
  oneOf(wordConfig().sampleRate)(model.config.sampleRate, 'model.config.sampleRate');
  oneOf(wordConfig().stft!.hopSize)(model.config.stft?.hopSize, 'model.config.stft.hopSize');
  const word = record<Word>({
    template: listOf(checkDescriptor, MIN_WORD_FRAMES, MAX_WORD_FRAMES + 2 * RIM_FRAMES),
    threshold: number(1e-3, 2),
    takeDistances: listOf(number(0, 1e3), MIN_TAKES, MAX_TAKES),
  });
  exactly(model.labels.length, 'one for each label', word)(model.words, 'model.words');
}

const CHECKS: ModelChecks<StoredModel> = {
  dmel: checkDmel,
  mixtures: checkMixtures,
  basis: checkBasis,
  words: checkWords,
};

/** Checks a model of a kind that `createClassifier` takes. */
export function openClassifierModel(stored: unknown): DmelModel | MixtureModel {
  return openStored<DmelModel | MixtureModel>(stored, { dmel: checkDmel, mixtures: checkMixtures });
}

/**
 * Checks a stored model, given as JSON text or already parsed. With `kind`, a model of another kind is an error.
 *
 * @example
 * const model = loadModel(localStorage.getItem('words'), 'words');
 */
export function loadLearnedModel<K extends StoredModel['kind'] = Model['kind']>(
  stored: unknown,
  kind?: K,
): Extract<StoredModel, { kind: K }> {
  return openStored<StoredModel>(stored, CHECKS, kind) as Extract<StoredModel, { kind: K }>;
}
