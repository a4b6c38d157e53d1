import type { Kernel, Program } from './kernel.js';
import { type InterpolateStep, READ, type ResampleStep, WRITTEN } from './steps.js';

export interface ResamplerPlan {
  step: ResampleStep | InterpolateStep;
  /** Zeros before the first input sample. They centre the filter, so output n falls exactly at n / outputRate. */
  lead: number;
  /** The most input that an output waits for. */
  delaySeconds: number;
  /** `down` input samples give `up` outputs. */
  up: number;
  down: number;
}

/** Spent input is dropped once there are this many samples of it. */
const SLACK = 2048;

/** Keeps the input that a resampling step has yet to use. */
export class Resampler {
  /** Where the next input sample goes. */
  end: number;
  readonly #plan: ResamplerPlan;
  readonly #filter: Program;

  constructor(kernel: Kernel<unknown>, plan: ResamplerPlan) {
    this.#plan = plan;
    this.#filter = kernel.compile([plan.step]);
    this.end = plan.lead;
  }

  /** The kernel resets the arrays. */
  reset(): void {
    this.end = this.#plan.lead;
  }

  /** Whether the input up to `inputEnd` is sure to give fewer outputs than `count`, and may wait for more. */
  canWait(inputEnd: number, count: number): boolean {
    const { step, up, down } = this.#plan;
    const unused = inputEnd - step.cursor[READ]! - step.taps;
    // Each output takes `down` / `up` samples, and the last group of four may be only just begun.
    const mostOutputs = ((unused + 1) * up) / down + 4;
    return unused < SLACK && mostOutputs < count;
  }

  /** Filters the input up to `inputEnd`, and writes the outputs from `outputStart` on. Returns where they end. */
  run(inputEnd: number, outputStart: number): number {
    const { input, cursor } = this.#plan.step;
    cursor[WRITTEN] = outputStart;
    this.#filter(this.end, inputEnd);
    this.end = inputEnd;
    const spent = cursor[READ]!;
    if (spent >= SLACK) {
      input.copyWithin(0, spent, inputEnd);
      cursor[READ] = 0;
      this.end -= spent;
    }
    return cursor[WRITTEN]!;
  }
}
