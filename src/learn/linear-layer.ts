import { loadKernel, type Program } from '../kernels/kernel.js';
import type { DotStep } from '../kernels/steps.js';
import type { Update } from './optimizer.js';

/** An input, and the derivative of the batch's loss in each of its scores. */
export interface Feedback {
  input: Float32Array;
  errors: Float64Array;
}

/** scores = weights · input + biases, in training. It starts from zero. */
export class LinearLayer {
  /** A row for each class. */
  readonly weights: Float32Array[];
  readonly biases: Float64Array;
  readonly #input: Float32Array;
  readonly #steps: DotStep[];
  readonly #multiply: Program;
  readonly #updateRow: Update[];
  readonly #updateBiases: Update;
  readonly #gradient: Float32Array;

  constructor(classes: number, size: number, createUpdate: (size: number) => Update) {
    const input = new Float32Array(size);
    const dot = (): DotStep => ({ op: 'dot', left: new Float32Array(size), right: input, output: new Float32Array(1) });
    const kernel = loadKernel({ input, steps: Array.from({ length: classes }, dot) });
    this.#input = kernel.plan.input;
    this.#steps = kernel.plan.steps;
    this.#multiply = kernel.compile(this.#steps);
    this.weights = this.#steps.map((step) => step.left);
    this.biases = new Float64Array(classes);
    this.#updateRow = this.weights.map(() => createUpdate(size));
    this.#updateBiases = createUpdate(classes);
    this.#gradient = new Float32Array(size);
  }

  /** weights · input: how the scores move when the input moves this way. */
  project(input: Float32Array): Float64Array {
    this.#input.set(input);
    this.#multiply(0, 0);
    return this.biases.map((_, row) => this.#steps[row]!.output[0]!);
  }

  score(input: Float32Array): Float64Array {
    return this.project(input).map((product, row) => product + this.biases[row]!);
  }

  /** One step of the optimiser. */
  learn(batch: readonly Feedback[]): void {
    for (const [row, weights] of this.weights.entries()) {
      const counted = batch.filter(({ errors }) => errors[row] !== 0);
      const inputs = counted.map(({ input }) => input);
      const errors = counted.map((feedback) => feedback.errors[row]!);
      weightedSum(inputs, errors, this.#gradient);
      this.#updateRow[row]!(weights, this.#gradient);
    }
    const totals = this.biases.map((_, row) => batch.reduce((sum, { errors }) => sum + errors[row]!, 0));
    this.#updateBiases(this.biases, totals);
  }
}

/** sum = Σ gain · vector. Four vectors share each pass, as loading and storing the sum is most of the cost. */
function weightedSum(vectors: readonly Float32Array[], gains: readonly number[], sum: Float32Array): void {
  sum.fill(0);
  for (let next = 0; next < vectors.length; next += 4) {
    const first = vectors[next]!;
    const second = vectors[next + 1] ?? first;
    const third = vectors[next + 2] ?? first;
    const fourth = vectors[next + 3] ?? first;
    const a = gains[next]!;
    const b = gains[next + 1] ?? 0;
    const c = gains[next + 2] ?? 0;
    const d = gains[next + 3] ?? 0;
    for (let at = 0; at < sum.length; at++) {
      sum[at]! += a * first[at]! + b * second[at]! + (c * third[at]! + d * fourth[at]!);
    }
  }
}
