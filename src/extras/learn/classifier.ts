import { describe, fields, number, refuse, refuseInput, string } from '../../config/check.js';
import { MelstreamError } from '../../errors.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { restoreBody } from './dmel-network.js';
import { featureWidth, openClassifierModel } from './load-learned-model.js';
import { Mixture } from './mixture.js';
import type { DmelModel, MixtureModel } from './model.js';
import { createCepstra } from './outline.js';
import { bestIndex, toProbabilities } from './scores.js';
import { checkWindow } from './window.js';

/** Whether a classifier may answer that a sound is none of its classes. */
export interface ClassifierOptions {
  /** The `label` for a sound that is like none of the classes. Default: none, and the best class is always named. */
  unknown?: string;
  /** With `unknown`: the largest `distance` that still counts as a class, 0.1 to 100. Default 1. */
  tolerance?: number;
}

/** What a classifier makes of one window or clip. */
export interface Classification {
  /** The class with the highest score; or the option `unknown`, if the sound is too far from that class. */
  label: string;
  /** In the order of the model's `labels`: DMEL's logits, or each mixture's mean log-likelihood of a frame. */
  scores: number[];
  /** The softmax of `scores`. */
  probabilities: number[];
  /** With the option `unknown`: how far the sound lies from the best class. Its own clips give about 0.5. */
  distance?: number;
}

/** Takes a window from `windows()` or `subscribeWindow`, or a feature from `analyze`. */
export type Classifier = (window: FeatureMatrix) => Classification;

type Scorer = (window: FeatureMatrix) => Float64Array;

/** The standard deviations that a `distance` of 1 stands for. */
const UNKNOWN_DEVIATIONS = 3;

const checkOptions = fields<ClassifierOptions>({ unknown: string, tolerance: number(0.1, 100) });

function dmelScorer(model: DmelModel): Scorer {
  const body = restoreBody(model.convolutions);
  const rows = model.weights.map((row) => Float32Array.from(row));
  const biases = Float64Array.from(model.biases);
  return ({ data, shape }) => {
    const inputs = body.forward({ data, shape: [1, ...shape, 1] }).output.data;
    // Summed in double precision, unlike in training, as a stored model's scores always have been.
    return biases.map((bias, row) => {
      const weights = rows[row]!;
      let score = bias;
      for (let at = 0; at < weights.length; at++) score += weights[at]! * inputs[at]!;
      return score;
    });
  };
}

function mixtureScorer(model: MixtureModel): Scorer {
  const mixtures = model.mixtures.map((components) => new Mixture(components));
  return (window) => Float64Array.from(mixtures, (mixture) => mixture.meanLogLikelihood(window));
}

/** Returns the function that gives a window's distance from the class with this number. */
function createGauge(model: DmelModel | MixtureModel, width: number): (window: FeatureMatrix, label: number) => number {
  const stored = model.kind === 'dmel' ? model.outlines : model.mixtures;
  if (!stored) {
    const message = 'This DMEL model has no outlines of its classes, which the option unknown needs. Fit it again.';
    throw new MelstreamError('invalid-model', message);
  }
  const mixtures = stored.map((components) => new Mixture(components));
  const cepstraOf = model.kind === 'dmel' ? createCepstra(model.feature, width) : undefined;
  return (window, label) => mixtures[label]!.deviation(cepstraOf?.(window.data) ?? window) / UNKNOWN_DEVIATIONS;
}

/**
 * Checks a model, and returns the function that classifies with it.
 *
 * @example
 * const classify = createClassifier(model, { unknown: 'none of these' });
 * console.log(classify(window).label);
 */
export function createClassifier(model: DmelModel | MixtureModel, options: ClassifierOptions = {}): Classifier {
  const checked = openClassifierModel(model);
  checkOptions(options, '');
  const { unknown, tolerance = 1 } = options;
  const { feature } = checked;
  const labels = [...checked.labels];
  if (unknown === undefined && options.tolerance !== undefined) {
    refuse('tolerance has no effect without unknown. Give the label for other sounds, or remove tolerance.');
  }
  if (unknown !== undefined && labels.includes(unknown)) {
    refuse(`unknown is ${describe(unknown)}, which is one of the model's labels. Use another word.`);
  }

  const width = featureWidth(checked.config, feature);
  const frames = checked.kind === 'dmel' ? checked.frames : undefined;
  const score = checked.kind === 'dmel' ? dmelScorer(checked) : mixtureScorer(checked);
  const gauge = unknown === undefined ? undefined : createGauge(checked, width);
  return (window) => {
    checkWindow(window, feature, width, frames);
    const scores = score(window);
    if (!scores.every(Number.isFinite)) {
      refuseInput('window.data is so large that the scores overflow. Pass the features as melstream gives them.');
    }
    const best = bestIndex(scores);
    const result = { label: labels[best]!, scores: [...scores], probabilities: [...toProbabilities(scores)] };
    if (!gauge) return result;
    const distance = gauge(window, best);
    return { ...result, label: distance <= tolerance ? result.label : unknown!, distance };
  };
}
