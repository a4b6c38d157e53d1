import type { Settings } from '../config/resolve.js';
import type { Plan } from '../engine/plan.js';
import type { EngineStep, Step } from '../engine/steps.js';
import type { Intake } from './intake.js';
import { productStep, type Row } from './matrix.js';

/** An array that holds a new result after each frame's steps have run. */
export interface Signal {
  values: Float32Array;
  unit?: string;
  /** The centre of each value in Hz. */
  frequencies?: Float32Array;
  /** Seconds by which the sound that the values describe lies before the frame's time. Default 0. */
  lag?: number;
  /** Set on a delta, which is computed from neighbouring frames of another feature rather than by steps. */
  derivative?: { of: string; order: 1 | 2 };
}

/** Adds the steps that compute something, and says where the result will be. `S` is the settings that it reads. */
export type Stage<T = Signal, S extends Settings = Settings> = (graph: Graph<S>) => T;

/** Collects the steps of one frame. A stage is added once, and only if something needs it. */
export class Graph<S extends Settings = Settings> {
  readonly config: S;
  /** The sample buffer. The frame lies at `start` in it. */
  readonly samples: Float32Array;
  readonly steps: Step[] = [];
  readonly #results = new Map<unknown, unknown>();
  readonly #replacements = new Map<unknown, unknown>();
  readonly #streamSteps: Step[] = [];
  readonly #branches: { graph: Graph; intake: Intake }[] = [];
  #tap: Step | undefined;
  #plain: Float32Array | undefined;
  #reach = 0;

  constructor(config: S, samples: Float32Array) {
    this.config = config;
    this.samples = samples;
  }

  need<T>(stage: Stage<T, S>): T {
    const used = (this.#replacements.get(stage) ?? stage) as Stage<T, S>;
    if (!this.#results.has(stage)) this.#results.set(stage, used(this));
    return this.#results.get(stage) as T;
  }

  /** From now on, whatever needs `stage` gets the result of `replacement`. */
  replace<T>(stage: Stage<T, S>, replacement: Stage<T, S>): void {
    this.#replacements.set(stage, replacement);
  }

  /** The stage's result, if something has needed it. */
  find<T>(stage: Stage<T, S>): T | undefined {
    return this.#results.get(stage) as T | undefined;
  }

  /** Adds a step of the engine's; or, as `add<RiseStep>(…)`, one of a family's own. */
  add<Added extends EngineStep>(step: Added): Added;
  add<Added extends Step = never>(step: NoInfer<Added>): Added;
  add(step: Step): Step {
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

  /** Σ input */
  sum(input: Float32Array): Float32Array {
    return this.dot(input, new Float32Array(input.length).fill(1));
  }

  /** rows · input */
  product(rows: readonly Row[], input: Float32Array): Float32Array {
    return this.add(productStep(rows, input)).output;
  }

  /**
   * The twin of `samples` without `input.scale`, `input.preEmphasis` or any padding but zeros. Each frame waits
   * until it holds `reach` samples from the frame's start, which may go as far as the end of that frame's hop.
   */
  plainSamples(reach = 0): Float32Array {
    this.#reach = Math.max(this.#reach, reach);
    const { input, padding } = this.config;
    if (input.scale === 1 && !input.preEmphasis && padding.mode === 'zeros') return this.samples;
    this.#plain ??= new Float32Array(this.samples.length);
    return this.#plain;
  }

  /**
   * Adds a step that runs on the stream and not on frames. It is given each of `plainSamples` once, as `start` and
   * `end` in pieces of any size. When a frame's steps run, it has had the samples up to that frame's end and no others.
   */
  addToStream<Added extends Step = never>(step: NoInfer<Added>): Added {
    this.plainSamples();
    this.#streamSteps.push(step);
    return step;
  }

  /** Sets what reads the input's channels. Only the main graph can have a `Tap`, and only one. */
  addTap<Added extends Step = never>(plan: NoInfer<Added>): Added {
    this.#tap = plan;
    return plan;
  }

  /** Adds a pipeline that is fed like a step of `addToStream`. `addBranch` makes one. */
  attach(graph: Graph, intake: Intake): void {
    this.plainSamples();
    this.#branches.push({ graph, intake });
  }

  /** The plan that runs this graph on the frames of `intake`. It has no outputs yet. */
  toPlan(intake: Intake): Plan {
    const reach = Math.max(intake.framing.reach, this.#reach);
    return {
      ...intake,
      tap: this.#tap,
      framing: { ...intake.framing, reach, plain: this.#plain },
      streamSteps: this.#streamSteps,
      branches: this.#branches.map(({ graph, intake }) => graph.toPlan(intake)),
      steps: this.steps,
      outputs: [],
      lookAhead: undefined,
    };
  }
}
