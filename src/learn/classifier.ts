import { refuseInput } from '../config/check.js';
import type { FeatureMatrix } from '../features/frame.js';
import { restoreBody } from './dmel-network.js';
import { featureWidth, openClassifierModel } from './load-model.js';
import { Mixture } from './mixture.js';
import type { DmelModel, MixtureModel } from './model.js';
import { bestIndex, softmax } from './scores.js';
import { checkWindow } from './window.js';

export interface Classification {
  /** The class with the highest score. */
  label: string;
  /** In the order of the model's `labels`: DMEL's logits, or each mixture's mean log-likelihood of a frame. */
  scores: number[];
  /** The softmax of `scores`. */
  probabilities: number[];
}

/** Takes a window from `subscribeWindow`, or a feature from `analyze`. */
export type Classifier = (window: FeatureMatrix) => Classification;

type Scorer = (window: FeatureMatrix) => Float64Array;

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

/** Checks a model, and returns the function that classifies with it. */
export function createClassifier(model: DmelModel | MixtureModel): Classifier {
  const checked = openClassifierModel(model);
  const { feature } = checked;
  const labels = [...checked.labels];
  const width = featureWidth(checked.config, feature);
  const frames = checked.kind === 'dmel' ? checked.frames : undefined;
  const score = checked.kind === 'dmel' ? dmelScorer(checked) : mixtureScorer(checked);
  return (window) => {
    checkWindow(window, feature, width, frames);
    const scores = score(window);
    if (!scores.every(Number.isFinite)) {
      refuseInput('window.data is so large that the scores overflow. Pass the features as melstream gives them.');
    }
    return { label: labels[bestIndex(scores)]!, scores: [...scores], probabilities: [...softmax(scores)] };
  };
}
