import { resolveConfig } from '../features/config.js';
import { configAtWidth, type DmelConfig, type DmelFeature, MAX_WINDOW_SIZE, WIDTHS_PER_WINDOW } from './dmel-config.js';
import { DmelLayer } from './dmel-layer.js';
import { type Feedback, LinearLayer } from './linear-layer.js';
import { optimizers, type Update } from './optimizer.js';
import type { Pace } from './pace.js';
import { bestIndex, logSumExp, softmax } from './scores.js';

/** A clip at the analysis rate, the first frame that the classifier reads of it, and the number of its class. */
export interface Example {
  clip: Float32Array;
  firstFrame: number;
  target: number;
}

export interface TrainerOptions {
  config: DmelConfig;
  sampleRate: number;
  gaussianWidth: number;
  feature: DmelFeature;
  frames: number;
  classes: number;
  optimizer: keyof typeof optimizers;
  learningRate: number;
  windowLearningRate: number;
  pace: Pace;
}

/** Below this λ the window is a single sample, and has no slope by which to grow again. */
const MIN_WIDTH = 0.5;
const MAX_WIDTH = MAX_WINDOW_SIZE / WIDTHS_PER_WINDOW;
/** A probability this near its target is taken to have reached it, which saves most of a late epoch's gradient. */
const NEGLIGIBLE_ERROR = 1e-6;

/** DMEL, a linear layer and a softmax, under a cross-entropy loss. */
export class DmelTrainer {
  readonly linear: LinearLayer;
  readonly #options: TrainerOptions;
  /** λ, as an array for the optimiser. */
  readonly #width: Float64Array;
  readonly #updateWidth: Update | undefined;
  readonly #slopes: Float32Array;
  /** Features for each place in a batch while the window moves; for each example while it is fixed. */
  readonly #features = new Map<Example | number, Float32Array>();
  #layer: DmelLayer;

  constructor(options: TrainerOptions) {
    const { frames, classes, learningRate, windowLearningRate } = options;
    const optimizer = optimizers[options.optimizer];
    this.#options = options;
    this.#width = Float64Array.of(options.gaussianWidth);
    this.#updateWidth = windowLearningRate > 0 ? optimizer(windowLearningRate, 1) : undefined;
    this.#layer = this.#createLayer();
    this.#slopes = new Float32Array(frames * this.#layer.width);
    this.linear = new LinearLayer(classes, this.#slopes.length, (size) => optimizer(learningRate, size));
  }

  get gaussianWidth(): number {
    return this.#width[0]!;
  }

  get config(): DmelConfig {
    return configAtWidth(this.#options.config, this.#options.sampleRate, this.gaussianWidth);
  }

  /** Takes one step on the weights and on λ. Returns the mean loss before it. */
  async learn(batch: readonly Example[]): Promise<number> {
    const slopes = this.#updateWidth && this.#slopes;
    const feedback: Feedback[] = [];
    let loss = 0;
    let widthGradient = 0;
    for (const [place, example] of batch.entries()) {
      await this.#options.pace();
      const input = this.#extract(example, place, slopes);
      const scores = this.linear.score(input);
      loss += crossEntropy(scores, example.target) / batch.length;
      const errors = softmax(scores).map((probability, row) => {
        const error = probability - (row === example.target ? 1 : 0);
        return Math.abs(error) < NEGLIGIBLE_ERROR ? 0 : error / batch.length;
      });
      feedback.push({ input, errors });
      // There is one λ, so its derivative is carried forwards, and meets the errors at the scores.
      if (slopes)
        widthGradient += this.linear.project(slopes).reduce((sum, slope, row) => sum + slope * errors[row]!, 0);
    }
    this.linear.learn(feedback);
    if (Number.isFinite(widthGradient)) this.#moveWindow(widthGradient);
    return loss;
  }

  /** The mean loss, and the fraction classified correctly. */
  async evaluate(examples: readonly Example[]): Promise<{ loss: number; accuracy: number }> {
    let loss = 0;
    let correct = 0;
    for (const example of examples) {
      await this.#options.pace();
      const scores = this.linear.score(this.#extract(example, 0));
      loss += crossEntropy(scores, example.target);
      if (bestIndex(scores) === example.target) correct++;
    }
    return { loss: loss / examples.length, accuracy: correct / examples.length };
  }

  #extract(example: Example, place: number, slopes?: Float32Array): Float32Array {
    const key = this.#updateWidth ? place : example;
    const known = this.#features.get(key);
    if (known && key === example) return known;
    const values = known ?? new Float32Array(this.#slopes.length);
    this.#features.set(key, values);
    this.#layer.run(example.clip, example.firstFrame, values, slopes);
    return values;
  }

  #moveWindow(gradient: number): void {
    if (!this.#updateWidth) return;
    this.#updateWidth(this.#width, Float64Array.of(gradient));
    // The window depends on λ² alone, so a step past zero comes out on the other side.
    this.#width[0] = Math.min(Math.max(Math.abs(this.gaussianWidth), MIN_WIDTH), MAX_WIDTH);
    this.#layer = this.#createLayer();
  }

  #createLayer(): DmelLayer {
    return new DmelLayer(resolveConfig(this.config, this.#options.sampleRate), this.#options.feature);
  }
}

function crossEntropy(scores: Float64Array, target: number): number {
  return logSumExp(scores) - scores[target]!;
}
