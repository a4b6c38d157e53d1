import { resolveConfig } from '../../features/config.js';
import type { Parameter, Tensor } from '../nn/layer.js';
import { crossEntropy } from '../nn/losses.js';
import { adam, type Optimizer, sgd } from '../nn/optimizers.js';
import { configAtWidth, type DmelConfig, type DmelFeature, MAX_WINDOW_SIZE, WIDTHS_PER_WINDOW } from './dmel-config.js';
import { DmelLayer } from './dmel-layer.js';
import { type DmelNetwork, largestActivation } from './dmel-network.js';
import type { Pace } from './pace.js';
import { bestIndex } from './scores.js';

/** A clip at the analysis rate, the first frame that the classifier reads of it, and the number of its class. */
export interface DmelExample {
  clip: Float32Array;
  firstFrame: number;
  target: number;
}

export interface TrainerOptions {
  config: DmelConfig;
  sampleRate: number;
  gaussianWidth: number;
  feature: DmelFeature;
  network: DmelNetwork;
  optimizer: 'adam' | 'sgd';
  learningRate: number;
  windowLearningRate: number;
  pace: Pace;
}

/** Below this λ the window is a single sample, and has no slope by which to grow again. */
const MIN_WIDTH = 0.5;
const MAX_WIDTH = MAX_WINDOW_SIZE / WIDTHS_PER_WINDOW;
/** A probability this near its target is taken to have reached it. Smaller errors end as denormals, which are slow. */
const NEGLIGIBLE_ERROR = 1e-6;
/** A batch goes through the network in parts of about this many values, so that the page can draw between them. */
const VALUES_PER_PASS = 2 ** 17;

/** DMEL and a network, under a cross-entropy loss. */
export class DmelTrainer {
  readonly #options: TrainerOptions;
  /** λ in samples. */
  readonly #width: Parameter<Float64Array>;
  readonly #stepWidth: Optimizer;
  readonly #stepWeights: Optimizer;
  readonly #isWindowFixed: boolean;
  readonly #valuesPerExample: number;
  /** Filled only while the window is fixed. */
  readonly #knownFeatures = new Map<DmelExample, Float32Array>();
  #layer: DmelLayer;

  constructor(options: TrainerOptions) {
    const { layers, shape } = options.network;
    const createOptimizer = { adam, sgd }[options.optimizer];
    this.#options = options;
    this.#width = { values: Float64Array.of(options.gaussianWidth), gradient: new Float64Array(1) };
    this.#stepWidth = createOptimizer([this.#width]);
    this.#stepWeights = createOptimizer(layers.parameters);
    this.#isWindowFixed = options.windowLearningRate === 0;
    this.#valuesPerExample = shape.frames * shape.width;
    this.#layer = this.#createLayer();
  }

  get gaussianWidth(): number {
    return this.#width.values[0]!;
  }

  get config(): DmelConfig {
    return configAtWidth(this.#options.config, this.#options.sampleRate, this.gaussianWidth);
  }

  /** Takes one step on the weights and on λ, at this share of their learning rates. Returns the mean loss before it. */
  async learn(batch: readonly DmelExample[], rateShare = 1): Promise<number> {
    const { network, learningRate, windowLearningRate } = this.#options;
    let meanLoss = 0;
    for (const part of this.#split(batch)) {
      const slopes = this.#isWindowFixed ? undefined : new Float32Array(part.length * this.#valuesPerExample);
      const pass = network.layers.forward(await this.#extract(part, slopes));
      const loss = crossEntropy(pass.output, targetsOf(part));
      const share = part.length / batch.length;
      const negligible = NEGLIGIBLE_ERROR / part.length;
      const errors = loss.gradient.map((error) => (Math.abs(error) < negligible ? 0 : share * error));
      const featureGradient = pass.backward(errors);
      if (slopes) this.#width.gradient[0]! += dot(featureGradient, slopes);
      meanLoss += share * loss.value;
    }
    this.#stepWeights(rateShare * learningRate);
    if (!this.#isWindowFixed) this.#moveWindow(rateShare * windowLearningRate);
    return meanLoss;
  }

  /** The mean loss, and the fraction classified correctly. */
  async evaluate(examples: readonly DmelExample[]): Promise<{ loss: number; accuracy: number }> {
    const { layers, shape } = this.#options.network;
    let loss = 0;
    let correct = 0;
    for (const part of this.#split(examples)) {
      const scores = layers.forward(await this.#extract(part)).output;
      loss += part.length * crossEntropy(scores, targetsOf(part)).value;
      for (const [row, { target }] of part.entries()) {
        if (bestIndex(scores.data.subarray(row * shape.classes, (row + 1) * shape.classes)) === target) correct++;
      }
    }
    return { loss: loss / examples.length, accuracy: correct / examples.length };
  }

  #split(examples: readonly DmelExample[]): DmelExample[][] {
    const size = Math.ceil(VALUES_PER_PASS / largestActivation(this.#options.network.shape));
    const length = Math.ceil(examples.length / size);
    return Array.from({ length }, (_, part) => examples.slice(part * size, (part + 1) * size));
  }

  /** The examples' features as images of one channel. Fills `slopes`, if given, with their derivatives in λ. */
  async #extract(examples: readonly DmelExample[], slopes?: Float32Array): Promise<Tensor> {
    const size = this.#valuesPerExample;
    const data = new Float32Array(examples.length * size);
    for (const [place, example] of examples.entries()) {
      await this.#options.pace();
      const values = data.subarray(place * size, (place + 1) * size);
      const known = this.#knownFeatures.get(example);
      if (known) values.set(known);
      else
        this.#layer.run(example.clip, example.firstFrame, values, slopes?.subarray(place * size, (place + 1) * size));
      if (this.#isWindowFixed && !known) this.#knownFeatures.set(example, values.slice());
    }
    const { frames, width } = this.#options.network.shape;
    return { data, shape: [examples.length, frames, width, 1] };
  }

  #moveWindow(learningRate: number): void {
    // The loss has overflowed, which the caller reports. λ must stay a number until then.
    if (!Number.isFinite(this.#width.gradient[0])) this.#width.gradient.fill(0);
    this.#stepWidth(learningRate);
    // The window depends on λ² alone, so a step past zero comes out on the other side.
    this.#width.values[0] = Math.min(Math.max(Math.abs(this.gaussianWidth), MIN_WIDTH), MAX_WIDTH);
    this.#layer = this.#createLayer();
  }

  #createLayer(): DmelLayer {
    return new DmelLayer(resolveConfig(this.config, this.#options.sampleRate), this.#options.feature);
  }
}

function targetsOf(examples: readonly DmelExample[]): number[] {
  return examples.map(({ target }) => target);
}

function dot(left: Float32Array, right: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at]! * right[at]!;
  return sum;
}
