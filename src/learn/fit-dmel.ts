import {
  abortSignal,
  anything,
  boolean,
  callback,
  fields,
  integer,
  number,
  oneOf,
  refuse,
  refuseInput,
} from '../config/check.js';
import { checkRate } from '../config/limits.js';
import { resolveConfig } from '../features/config.js';
import { seededRandom } from '../random.js';
import { checkClasses, createResampler, type LabelledClips } from './clips.js';
import type { DmelOptions } from './dmel.js';
import { checkDmelConfig, checkDmelFeature, configAtWidth, initialWidth, WIDTHS_PER_WINDOW } from './dmel-config.js';
import { ExampleCutter, holdOut, measureBands } from './dmel-examples.js';
import { DmelLayer } from './dmel-layer.js';
import { DmelTrainer, type Example } from './dmel-trainer.js';
import { type DmelModel, MAX_FRAMES } from './model.js';
import { createPace } from './pace.js';
import { checkSeed, type Random, shuffled } from './random.js';

export interface DmelProgress {
  /** Epochs done, from 1. */
  epoch: number;
  /** The most that there will be. */
  epochs: number;
  /** The mean cross-entropy over this epoch's batches. */
  loss: number;
  /** On the validation clips, or on the training clips if there are none. `accuracy` is from 0 to 1. */
  validation: { loss: number; accuracy: number };
  /** λ in samples. */
  gaussianWidth: number;
  /** 6λ in seconds. */
  windowDuration: number;
}

export interface FitDmelOptions extends DmelOptions {
  /** Hz, of the clips. */
  inputRate: number;
  /** The classifier reads this many frames from the middle of each clip. Default: all, of clips of one length. */
  frames?: number;
  /** Stores the bands' statistics in `config.normalize`. Default: true for a 'logMel' that has none yet. */
  standardize?: boolean;
  /** The fraction of each class to hold out, or clips of your own. The best epoch on them is kept. Default 0.2. */
  validation?: number | LabelledClips;
  /** Default 100. */
  epochs?: number;
  /** Stops after this many epochs without a lower validation loss. Default 20. */
  patience?: number;
  /** Default 64. */
  batchSize?: number;
  /** Default 'adam'. */
  optimizer?: 'adam' | 'sgd';
  /** For the classifier. Default 1e-4. */
  learningRate?: number;
  /** For λ in samples; 0 keeps the window fixed. Default: 1 for each 8000 Hz of the sample rate. */
  windowLearningRate?: number;
  /** Decides the split and the order of the batches. Default 0. */
  seed?: number;
  /** Called after each epoch. */
  onProgress?: (progress: DmelProgress) => void;
  /** Rejects the promise with the code 'aborted'. */
  signal?: AbortSignal;
}

/** The paper's rate for λ is 1 at this sample rate. */
const PAPER_RATE = 8000;

const checkOptions = fields<FitDmelOptions>(
  {
    inputRate: checkRate,
    feature: checkDmelFeature,
    config: checkDmelConfig,
    frames: integer(1, MAX_FRAMES),
    standardize: boolean,
    validation: (value, path) => (typeof value === 'object' ? anything : number(0, 0.9))(value, path),
    epochs: integer(1, 1e6),
    patience: integer(1, 1e6),
    batchSize: integer(1, 65536),
    optimizer: oneOf('adam', 'sgd'),
    learningRate: number(1e-12, 1000),
    windowLearningRate: number(0, 1e6),
    seed: checkSeed,
    onProgress: callback,
    signal: abortSignal,
  },
  ['inputRate'],
);

/** Learns the width of a Gaussian window together with a linear softmax classifier (Martinsson and Sandsten, 2024). */
export async function fitDmel(clips: LabelledClips, options: FitDmelOptions): Promise<DmelModel> {
  const labels = checkClasses(clips, 'clips');
  checkOptions(options, '');
  const { inputRate, feature = 'logMel', config: given = {}, validation = 0.2, seed = 0 } = options;
  const { sampleRate = inputRate } = given;
  const canStandardize = feature === 'logMel' && !given.normalize?.logMel;
  const { standardize = canStandardize, windowLearningRate = sampleRate / PAPER_RATE } = options;
  if (standardize && !canStandardize) {
    refuse(`standardize needs the feature 'logMel', with no config.normalize of your own. Remove one of the two.`);
  }
  if (typeof validation !== 'number') checkValidation(validation, labels);

  const pace = createPace(options.signal);
  const random = seededRandom(seed);
  const gaussianWidth = initialWidth(given, inputRate);
  const layer = new DmelLayer(resolveConfig(configAtWidth(given, inputRate, gaussianWidth), inputRate), feature);
  const cutter = new ExampleCutter(layer, createResampler(inputRate, sampleRate), pace, options.frames);
  const classes = await cutter.cut(clips, labels, 'clips');
  const heldOut =
    typeof validation === 'number'
      ? holdOut(classes, validation, random)
      : await cutter.cut(validation, labels, 'validation');
  const training = classes.flat();
  const { frames } = cutter;

  const config = standardize
    ? { ...given, normalize: { logMel: await measureBands(layer, training, frames, pace) } }
    : given;
  const { optimizer = 'adam', learningRate = 1e-4 } = options;
  const trainer = new DmelTrainer({
    config,
    sampleRate,
    gaussianWidth,
    feature,
    frames,
    classes: labels.length,
    optimizer,
    learningRate,
    windowLearningRate,
    pace,
  });
  // A loss that leaves out a class would favour the epochs that neglect it.
  const judges = heldOut.every((examples) => examples.length > 0) ? heldOut.flat() : undefined;
  const best = await train(trainer, judges ? training : training.concat(heldOut.flat()), judges, random, options);
  return { version: 1, kind: 'dmel', labels, feature, frames, ...best };
}

function checkValidation(validation: LabelledClips, labels: readonly string[]): void {
  const others = checkClasses(validation, 'validation');
  const stray = others.find((label) => !labels.includes(label)) ?? labels.find((label) => !others.includes(label));
  if (stray !== undefined)
    refuseInput(`Only one of clips and validation has the class '${stray}'. Give both the same.`);
}

/** Runs the epochs, and returns the state after the one with the lowest validation loss. */
async function train(
  trainer: DmelTrainer,
  training: readonly Example[],
  judges: readonly Example[] | undefined,
  random: Random,
  { epochs = 100, patience = 20, batchSize = 64, onProgress }: FitDmelOptions,
): Promise<Pick<DmelModel, 'config' | 'weights' | 'biases'>> {
  const snapshot = () => ({
    config: trainer.config,
    weights: trainer.linear.weights.map((row) => row.slice()),
    biases: [...trainer.linear.biases],
  });
  let best = { epoch: 0, loss: Number.POSITIVE_INFINITY, state: snapshot() };
  for (let epoch = 1; epoch <= epochs && epoch - best.epoch <= patience; epoch++) {
    const order = shuffled(training, random);
    let loss = 0;
    for (let at = 0; at < order.length; at += batchSize) {
      const batch = order.slice(at, at + batchSize);
      loss += ((await trainer.learn(batch)) * batch.length) / order.length;
    }
    const validation = await trainer.evaluate(judges ?? training);
    if (!Number.isFinite(loss + validation.loss)) {
      refuse(`The loss overflowed in epoch ${epoch}. Lower learningRate, and keep the samples in ±1.`);
    }
    if (validation.loss < best.loss) best = { epoch, loss: validation.loss, state: snapshot() };
    const { gaussianWidth, config } = trainer;
    const windowDuration = (WIDTHS_PER_WINDOW * gaussianWidth) / config.sampleRate!;
    onProgress?.({ epoch, epochs, loss, validation, gaussianWidth, windowDuration });
  }
  // Nine digits name a float exactly, in half the text of its double.
  const weights = best.state.weights.map((row) => Array.from(row, (weight) => Number(weight.toPrecision(9))));
  return { ...best.state, weights };
}
