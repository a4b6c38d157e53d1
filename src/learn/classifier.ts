import { refuseInput } from '../config/check.js';
import { assertMatrixFields } from '../features/check-matrix.js';
import type { FeatureMatrix } from '../features/frame.js';
import { featureWidth, openModel } from './load-model.js';
import { Mixture } from './mixture.js';
import type { DmelModel, MixtureModel } from './model.js';
import { bestIndex, softmax } from './scores.js';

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

function linearScorer(model: DmelModel): Scorer {
  const rows = model.weights.map((row) => Float32Array.from(row));
  const biases = Float64Array.from(model.biases);
  return ({ data }) =>
    biases.map((bias, row) => {
      const weights = rows[row]!;
      let score = bias;
      for (let at = 0; at < weights.length; at++) score += weights[at]! * data[at]!;
      return score;
    });
}

function mixtureScorer(model: MixtureModel): Scorer {
  const mixtures = model.mixtures.map((components) => new Mixture(components));
  return (window) => Float64Array.from(mixtures, (mixture) => mixture.meanLogLikelihood(window));
}

/** `frames` is absent for a model that takes any number of them. */
function checkWindow(window: FeatureMatrix, feature: string, width: number, frames: number | undefined): void {
  assertMatrixFields(window, 'window', `of ${feature} from subscribeWindow or analyze`);
  const { data, shape } = window;
  if (shape[1] !== width || !(frames ? shape[0] === frames : Number.isInteger(shape[0]) && shape[0] > 0)) {
    refuseInput(
      `window.shape is [${shape.join(', ')}], but the model reads ${frames ?? 'one or more'} frames of ${width} values. ` +
        `Take ${feature} with the model's config, frame after frame.`,
    );
  }
  if (data.length !== shape[0] * width) {
    refuseInput(`window.data has ${data.length} values, but its shape says ${shape[0] * width}. Make them agree.`);
  }
}

/** Checks a model, and returns the function that classifies with it. */
export function createClassifier(model: DmelModel | MixtureModel): Classifier {
  const checked = openModel(model, ['dmel', 'mixtures']);
  const { feature } = checked;
  const labels = [...checked.labels];
  const width = featureWidth(checked.config, feature);
  const frames = checked.kind === 'dmel' ? checked.frames : undefined;
  const score = checked.kind === 'dmel' ? linearScorer(checked) : mixtureScorer(checked);
  return (window) => {
    checkWindow(window, feature, width, frames);
    const scores = score(window);
    if (!scores.every(Number.isFinite)) {
      refuseInput('window.data holds NaN or an infinite value. Pass the features as melstream gives them.');
    }
    return { label: labels[bestIndex(scores)]!, scores: [...scores], probabilities: [...softmax(scores)] };
  };
}
