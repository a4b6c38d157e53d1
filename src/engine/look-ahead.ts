import { computeDelta, type DeltaWeights, deltaWeights } from './deltas.js';
import type { LookAheadPlan } from './plan.js';

/** Holds whole frames back until the later ones that their deltas need have come. */
export class LookAhead {
  readonly outputs: Float32Array[];
  readonly #plan: LookAheadPlan;
  readonly #weights: DeltaWeights;
  readonly #inputs: readonly Float32Array[];
  /** For each column, a ring of recent frames. */
  readonly #history: Float32Array[][];
  #received = 0;
  #released = 0;

  constructor(plan: LookAheadPlan, inputs: readonly Float32Array[]) {
    this.#plan = plan;
    this.#weights = deltaWeights(plan.delta);
    this.#inputs = inputs;
    this.outputs = inputs.map((input) => input.slice());
    this.#history = inputs.map((input) => Array.from({ length: 2 * plan.frames + 1 }, () => input.slice()));
  }

  /** Takes the frame that the inputs hold now. */
  receive(): void {
    for (let column = 0; column < this.#inputs.length; column++) {
      const rows = this.#history[column]!;
      rows[this.#received % rows.length]!.set(this.#inputs[column]!);
    }
    this.#received++;
  }

  /** Puts the next frame in `outputs`, if it is ready. Once the stream has `ended`, all are. */
  release(ended: boolean): boolean {
    const { frames, derivatives } = this.#plan;
    const weights = this.#weights;
    const index = this.#released;
    // The first Savitzky-Golay frames share the first full fit.
    const needed = ended ? index : Math.max(index, weights.curvature ? frames : 0) + frames;
    if (needed >= this.#received) return false;
    for (let column = 0; column < derivatives.length; column++) {
      const derivative = derivatives[column];
      const output = this.outputs[column]!;
      const rows = this.#history[derivative ? derivative.source : column]!;
      if (derivative) computeDelta(weights, derivative.order, rows, index, this.#received, output);
      else output.set(rows[index % rows.length]!);
    }
    this.#released++;
    return true;
  }

  reset(): void {
    this.#received = 0;
    this.#released = 0;
  }
}
