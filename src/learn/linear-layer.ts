import { loadKernel, type Program } from '../engine/kernel.js';
import type { DotStep } from '../engine/steps.js';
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
  readonly #gains: Float32Array;
  /** gradient += gains · input */
  readonly #accumulate: Program;

  constructor(classes: number, size: number, createUpdate: (size: number) => Update) {
    const input = new Float32Array(size);
    const dot = (): DotStep => ({ op: 'dot', left: new Float32Array(size), right: input, output: new Float32Array(1) });
    const gradient = new Float32Array(size);
    const accumulate = {
      op: 'affine',
      input,
      scale: new Float32Array(size),
      shift: gradient,
      output: gradient,
    } as const;
    const kernel = loadKernel({ input, accumulate, steps: Array.from({ length: classes }, dot) });
    this.#input = kernel.plan.input;
    this.#steps = kernel.plan.steps;
    this.#multiply = kernel.compile(this.#steps);
    this.weights = this.#steps.map((step) => step.left);
    this.biases = new Float64Array(classes);
    this.#updateRow = this.weights.map(() => createUpdate(size));
    this.#updateBiases = createUpdate(classes);
    this.#gradient = kernel.plan.accumulate.output;
    this.#gains = kernel.plan.accumulate.scale;
    this.#accumulate = kernel.compile([kernel.plan.accumulate]);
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
      this.#gradient.fill(0);
      for (const { input, errors } of batch) {
        if (errors[row] === 0) continue;
        this.#input.set(input);
        this.#gains.fill(errors[row]!);
        this.#accumulate(0, 0);
      }
      this.#updateRow[row]!(weights, this.#gradient);
    }
    const totals = this.biases.map((_, row) => batch.reduce((sum, { errors }) => sum + errors[row]!, 0));
    this.#updateBiases(this.biases, totals);
  }
}
