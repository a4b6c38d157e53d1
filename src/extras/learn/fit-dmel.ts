import { createResampler } from '../../clip/resample.js';
import {
  abortSignal,
  anything,
  boolean,
  callback,
  fields,
  integer,
  listOf,
  number,
  oneOf,
  refuse,
  refuseInput,
} from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import { resolveConfig } from '../../features/config.js';
import { seededRandom } from '../../random.js';
import { oneCycle } from '../nn/optimizers.js';
import { checkClasses, type LabelledClips } from './clips.js';
import type { DmelOptions } from './dmel.js';
import {
  checkDmelConfig,
  checkDmelFeature,
  configAtWidth,
  type DmelConfig,
  initialWidth,
  WIDTHS_PER_WINDOW,
} from './dmel-config.js';
import { ExampleCutter, holdOut, measureBands } from './dmel-examples.js';
import { DmelLayer } from './dmel-layer.js';
import { DmelNetwork, largestActivation, type NetworkShape } from './dmel-network.js';
import { type DmelExample, DmelTrainer } from './dmel-trainer.js';
import { type DmelModel, MAX_BLOCKS, MAX_CHANNELS, MAX_FRAMES } from './model.js';
import { fitOutlines } from './outline.js';
import { createPace } from './pace.js';
import { checkSeed, type Random, shuffled } from './random.js';

/** What `fitDmel` reports after each epoch. */
export interface DmelProgress {
  /** Epochs done, from 1. */
  epoch: number;
  /** The most that there will be. */
  epochs: number;
  /** The mean cross-entropy over this epoch's batches. */
  loss: number;
  /** On the validation clips, or on the training clips if there are none. */
  validation: {
    /** The mean cross-entropy, in nats. */
    loss: number;
    /** The share of the clips that got the right label, from 0 to 1. */
    accuracy: number;
  };
  /** λ in samples. */
  gaussianWidth: number;
  /** 6λ in seconds. */
  windowDuration: number;
}

/** The features, the classifier and the training of `fitDmel`. */
export interface FitDmelOptions extends DmelOptions {
  /** Hz, of the clips. */
  inputRate: number;
  /** The classifier reads this many frames from the middle of each clip. Default: all, of clips of one length. */
  frames?: number;
  /**
   * The classifier. 'convolutional' finds a sound wherever it lies in the window, and its learning rates rise and then
   * fall to zero over `epochs`. Default 'linear'.
   */
  network?: 'linear' | 'convolutional';
  /** Of each 3 × 3 block of the convolutional network. Default [8, 16, 32, 64]. */
  channels?: readonly number[];
  /** Stores the bands' statistics in `config.normalize`. Default: true for a 'logMel' that has none yet. */
  standardize?: boolean;
  /** The fraction of each class to hold out, or clips of your own. The best epoch on them is kept. Default 0.2. */
  validation?: number | LabelledClips;
  /** The most passes over the clips. Default 100. */
  epochs?: number;
  /** Stops after this many epochs without a lower validation loss. Default 20. */
  patience?: number;
  /** Clips in each step of training. Default 64, or 8 for the convolutional network. */
  batchSize?: number;
  /** How a gradient becomes a step. Default 'adam'. */
  optimizer?: 'adam' | 'sgd';
  /** For the classifier. Default 1e-4, or a peak of 0.005 for the convolutional network. */
  learningRate?: number;
  /** For λ in samples; 0 keeps the window fixed. Default: 1 for each 8000 Hz of the sample rate. */
  windowLearningRate?: number;
  /** Decides the split, the order of the batches and a convolutional network's first weights. Default 0. */
  seed?: number;
  /** Called after each epoch. */
  onProgress?: (progress: DmelProgress) => void;
  /** Rejects the promise with the code 'aborted'. */
  signal?: AbortSignal;
}

/** The paper's rate for λ is 1 at this sample rate. */
const PAPER_RATE = 8000;

const DEFAULTS = {
  linear: { channels: [], batchSize: 64, learningRate: 1e-4 },
  convolutional: { channels: [8, 16, 32, 64], batchSize: 8, learningRate: 0.005 },
};

/** The most values in one layer of the network, or in its weights. Training holds several copies of each. */
const MAX_NETWORK_VALUES = 2 ** 26;

const checkOptions = fields<FitDmelOptions>(
  {
    inputRate: checkRate,
    feature: checkDmelFeature,
    config: checkDmelConfig,
    frames: integer(1, MAX_FRAMES),
    network: oneOf('linear', 'convolutional'),
    channels: listOf(integer(1, MAX_CHANNELS), 1, MAX_BLOCKS),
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

/**
 * Learns the width of a Gaussian window together with a classifier (Martinsson and Sandsten, 2024).
 *
 * @example
 * const model = await fitDmel({ dog, rain, chainsaw }, { inputRate: 16000, network: 'convolutional', epochs: 30 });
 */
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
  if (options.channels && options.network !== 'convolutional') {
    refuse(`channels has no effect on the linear classifier. Set network to 'convolutional', or remove channels.`);
  }
  if (typeof validation !== 'number') checkValidation(validation, labels);

  const pace = createPace(options.signal);
  const random = seededRandom(seed);
  const gaussianWidth = initialWidth(given, inputRate);
  const layer = new DmelLayer(resolveConfig(configAtWidth(given, inputRate, gaussianWidth), inputRate), feature);
  const cutter = new ExampleCutter(layer, createResampler(inputRate, { sampleRate }), pace, options.frames);
  const classes = await cutter.cut(clips, labels, 'clips');
  const heldOut =
    typeof validation === 'number'
      ? holdOut(classes, validation, random)
      : await cutter.cut(validation, labels, 'validation');
  const training = classes.flat();
  const { frames } = cutter;
  const defaults = DEFAULTS[options.network ?? 'linear'];
  const { channels = defaults.channels, batchSize = defaults.batchSize } = options;
  const shape = { frames, width: layer.width, channels, classes: labels.length };
  checkSize(shape);

  const config = standardize
    ? { ...given, normalize: { logMel: await measureBands(layer, training, frames, pace) } }
    : given;
  const { optimizer = 'adam', learningRate = defaults.learningRate } = options;
  const network = new DmelNetwork(shape, random);
  const trainer = new DmelTrainer({
    config,
    sampleRate,
    gaussianWidth,
    feature,
    network,
    optimizer,
    learningRate,
    windowLearningRate,
    pace,
  });
  // A loss that leaves out a class would favour the epochs that neglect it.
  const judges = heldOut.every((examples) => examples.length > 0) ? heldOut.flat() : undefined;
  const examples = { training: judges ? training : training.concat(heldOut.flat()), judges };
  const bestConfig = await train(trainer, network, examples, random, { ...options, batchSize });
  const learnedLayer = new DmelLayer(resolveConfig(bestConfig, sampleRate), feature);
  const outlines = await fitOutlines(classes, { layer: learnedLayer, feature, frames, random, pace });
  return { version: 1, kind: 'dmel', labels, feature, frames, config: bestConfig, ...network.store(), outlines };
}

function checkSize(shape: NetworkShape): void {
  const { frames, width, channels, classes } = shape;
  const values = channels.length > 0 ? largestActivation(shape) : frames * width * classes;
  if (values <= MAX_NETWORK_VALUES) return;
  refuseInput(
    `A network over ${frames} frames of ${width} values would hold ${values} values in one layer, over the limit of ` +
      `${MAX_NETWORK_VALUES}. Lower frames, or raise stft.hopSize.`,
  );
}

function checkValidation(validation: LabelledClips, labels: readonly string[]): void {
  const others = checkClasses(validation, 'validation');
  const stray = others.find((label) => !labels.includes(label)) ?? labels.find((label) => !others.includes(label));
  if (stray !== undefined)
    refuseInput(`Only one of clips and validation has the class '${stray}'. Give both the same.`);
}

/** Runs the epochs. Leaves the network as it was after the one with the lowest validation loss, and returns its config. */
async function train(
  trainer: DmelTrainer,
  network: DmelNetwork,
  { training, judges = training }: { training: readonly DmelExample[]; judges?: readonly DmelExample[] },
  random: Random,
  { epochs = 100, patience = 20, batchSize, onProgress }: FitDmelOptions & { batchSize: number },
): Promise<DmelConfig> {
  const steps = epochs * Math.ceil(training.length / batchSize);
  const isLinear = network.shape.channels.length === 0;
  const remember = (epoch: number, loss: number) => ({
    epoch,
    loss,
    config: trainer.config,
    restore: network.checkpoint(),
  });
  let best = remember(0, Number.POSITIVE_INFINITY);
  let step = 0;
  for (let epoch = 1; epoch <= epochs && epoch - best.epoch <= patience; epoch++) {
    const order = shuffled(training, random);
    let loss = 0;
    for (let at = 0; at < order.length; at += batchSize, step++) {
      const batch = order.slice(at, at + batchSize);
      const rateShare = isLinear ? 1 : oneCycle(step, steps);
      loss += ((await trainer.learn(batch, rateShare)) * batch.length) / order.length;
    }
    const validation = await trainer.evaluate(judges);
    if (!Number.isFinite(loss + validation.loss)) {
      refuse(`The loss overflowed in epoch ${epoch}. Lower learningRate, and keep the samples in ±1.`);
    }
    if (validation.loss < best.loss) best = remember(epoch, validation.loss);
    const { gaussianWidth, config } = trainer;
    const windowDuration = (WIDTHS_PER_WINDOW * gaussianWidth) / config.sampleRate!;
    onProgress?.({ epoch, epochs, loss, validation, gaussianWidth, windowDuration });
  }
  best.restore();
  return best.config;
}
