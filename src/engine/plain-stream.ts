import type { Framer } from './framer.js';
import type { Kernel, Program } from './kernel.js';
import { BLOCK_SIZE } from './limits.js';
import type { Plan } from './plan.js';
import { type FrameSink, noSink } from './sink.js';

/** The input of a branch's `Pipeline`. */
interface BranchInput {
  readonly inputEnd: number;
  takeIn(count: number, sink: FrameSink, mayWait: boolean): void;
}

/** Whether a plan has plain samples to keep, stream steps or branches. */
export function hasPlainStream({ framing, streamSteps, branches }: Plan): boolean {
  return framing.plain !== undefined || streamSteps.length > 0 || branches.length > 0;
}

/** Keeps a pipeline's plain samples, and feeds them to its stream steps and its branches. */
export class PlainStream {
  readonly #plan: Plan;
  readonly #framer: Framer;
  readonly #branches: readonly BranchInput[];
  /** All of the kernel's memory. */
  readonly #memory: Float32Array;
  readonly #runSteps: Program;
  /** Not in a branch, whose stream the main frame reads; nor above branches, whose frames would pile up in one block. */
  readonly #mayWait: boolean;

  /** `branches` run those of `plan`. */
  constructor(kernel: Kernel<Plan>, plan: Plan, framer: Framer, branches: readonly BranchInput[]) {
    this.#plan = plan;
    this.#framer = framer;
    this.#branches = branches;
    this.#memory = new Float32Array(plan.framing.samples.buffer);
    this.#runSteps = kernel.compile(plan.streamSteps);
    this.#mayWait = plan === kernel.plan && branches.length === 0;
  }

  /** Takes the framer's samples from `start` to `end`, before any pre-emphasis. */
  keep(start: number, end: number): void {
    const { samples, plain } = this.#plan.framing;
    if (!plain) return;
    const { scale } = this.#plan.admit;
    if (scale === 1) this.#copy(samples, start, plain, start, end - start);
    else for (let at = start; at < end; at++) plain[at] = samples[at]! / scale;
  }

  /** Stopping at the frame's end makes what the frame sees independent of how the input was cut. */
  feedToFrameEnd(): void {
    const { samples, plain = samples, frameSize } = this.#plan.framing;
    const framer = this.#framer;
    const start = framer.streamed;
    const end = Math.min(framer.end, framer.nextFrameEnd);
    if (end <= start) return;
    const endsFrame = end === framer.nextFrameEnd;
    // Samples that belong to the next frame stay in the framer, so one call for all of them will do.
    if (this.#mayWait && !endsFrame && start >= framer.nextFrameEnd - frameSize) return;
    framer.streamed = end;
    this.#runSteps(start, end);
    for (let index = 0; index < this.#branches.length; index++) this.#feedBranch(index, plain, start, end, endsFrame);
  }

  /** As `push` of a subarray, which would allocate. */
  #feedBranch(index: number, source: Float32Array, start: number, end: number, endsFrame: boolean): void {
    const branch = this.#branches[index]!;
    const { admit, streamSteps } = this.#plan.branches[index]!;
    // The main frame is about to read what this branch's stream steps have made, so they must have every sample.
    const mayWait = !(endsFrame && streamSteps.length > 0);
    for (let first = start; first < end; first += BLOCK_SIZE) {
      const count = Math.min(BLOCK_SIZE, end - first);
      this.#copy(source, first, admit.samples, branch.inputEnd, count);
      // A branch's results stay in its arrays, where the main frame's steps read them.
      branch.takeIn(count, noSink, mayWait);
    }
  }

  /** Copies between two arrays of the plan. They lie in one memory, so this is one fast move. */
  #copy(source: Float32Array, from: number, target: Float32Array, to: number, count: number): void {
    const first = source.byteOffset / Float32Array.BYTES_PER_ELEMENT + from;
    this.#memory.copyWithin(target.byteOffset / Float32Array.BYTES_PER_ELEMENT + to, first, first + count);
  }
}
