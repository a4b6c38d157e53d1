import type { ResolvedConfig } from '../config/resolve.js';
import type { Step } from '../kernels/loops.js';

/** An array that holds a new result after each frame's steps have run. */
export interface Signal {
  values: Float32Array;
  unit?: string;
  /** The centre of each value in Hz. */
  frequencies?: Float32Array;
  /** Set on a delta, which is computed from neighbouring frames of another feature rather than by steps. */
  derivative?: { of: 'logMel' | 'mfcc'; order: 1 | 2 };
}

/** Adds the steps that compute something, and says where the result will be. */
export type Stage<T = Signal> = (graph: Graph) => T;

/** Collects the steps of one frame. A stage is added once, and only if something needs it. */
export class Graph {
  readonly config: ResolvedConfig;
  /** The sample buffer. The frame lies at `start` in it. */
  readonly samples: Float32Array;
  readonly steps: Step[] = [];
  readonly #results = new Map<Stage<unknown>, unknown>();

  constructor(config: ResolvedConfig, samples: Float32Array) {
    this.config = config;
    this.samples = samples;
  }

  need<T>(stage: Stage<T>): T {
    if (!this.#results.has(stage)) this.#results.set(stage, stage(this));
    return this.#results.get(stage) as T;
  }

  /** The stage's result, if something has needed it. */
  find<T>(stage: Stage<T>): T | undefined {
    return this.#results.get(stage) as T | undefined;
  }

  add<S extends Step>(step: S): S {
    this.steps.push(step);
    return step;
  }

  /** gain · (x + offset)^exponent */
  raise(input: Float32Array, exponent: number, { gain = 1, offset = 0 } = {}): Float32Array {
    const output = new Float32Array(input.length);
    return this.add({ op: 'power', input, output, offset, floor: 0, gain, bias: 0, exponent }).output;
  }

  /** Σ left · right */
  dot(left: Float32Array, right: Float32Array): Float32Array {
    return this.add({ op: 'dot', left, right, output: new Float32Array(1) }).output;
  }
}
