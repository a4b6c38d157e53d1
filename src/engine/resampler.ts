import type { Kernel, Program } from './kernel.js';
import type { ResamplerPlan } from './plan.js';
import { ORIGIN, WRITTEN } from './steps.js';

/** Spent input is dropped, and waiting input filtered, once there are this many samples of it. */
const SLACK = 2048;

/** Keeps the input that a resampling step has yet to use. */
export class Resampler {
  /** Where the next input sample goes. The caller writes there and moves it on. */
  end = 0;
  readonly #plan: ResamplerPlan;
  readonly #filter: Program;
  /** The place of the next output in the step's period. */
  #next = 0;

  constructor(kernel: Kernel<unknown>, plan: ResamplerPlan) {
    this.#plan = plan;
    this.#filter = kernel.compile([plan.step]);
    this.reset();
  }

  /** The input must be all zero. */
  reset(): void {
    const { step, lead, margin, firstOutput } = this.#plan;
    step.cursor[ORIGIN] = margin;
    this.end = margin + lead;
    this.#next = firstOutput;
  }

  /** Input samples that must still come for `count` more outputs; or fewer, if there is no room to wait so long. */
  countLacking(count: number): number {
    const { step, groupSize } = this.#plan;
    // The first output of the group that holds the last one.
    const lastGroup = (this.#next + count - 1) & -groupSize;
    const start = Math.min(this.#firstInputOf(lastGroup), this.#firstInputOf(this.#next) + SLACK);
    return start + step.taps - this.end;
  }

  /** How many more outputs the input so far gives. */
  countReady(): number {
    const { step, groupSize, firstOutput } = this.#plan;
    // A group is ready if its taps begin at one of this many places.
    const starts = this.end - step.cursor[ORIGIN]! - step.taps + 1;
    const groups = Math.ceil((starts * step.up) / (groupSize * step.down));
    return Math.max(0, (groups * groupSize + firstOutput - this.#next) | 0);
  }

  /** Writes `count` of the outputs that are ready, from `outputStart` on. Returns where they end. */
  run(count: number, outputStart: number): number {
    const { input, cursor, up, down, period } = this.#plan.step;
    const end = this.#next + count;
    cursor[WRITTEN] = outputStart;
    this.#filter(this.#next, end);
    this.#next = end % period;
    cursor[ORIGIN]! += ((end - this.#next) / up) * down;

    const spent = this.#firstInputOf(this.#next) - this.#plan.margin;
    if (spent >= SLACK) {
      input.copyWithin(0, spent, this.end);
      cursor[ORIGIN]! -= spent;
      this.end -= spent;
    }
    return outputStart + count;
  }

  /** Where the taps begin for the output at this place, counted from the start of the current period. */
  #firstInputOf(output: number): number {
    const { step, firstOutput } = this.#plan;
    return (step.cursor[ORIGIN]! + Math.floor(((output - firstOutput) * step.down) / step.up)) | 0;
  }
}
