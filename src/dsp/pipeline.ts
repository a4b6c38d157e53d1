import { type Kernel, type KernelChoice, type KernelName, loadKernel, type Program } from '../kernels/kernel.js';
import type { Step } from '../kernels/loops.js';
import type { EmphasizeStep } from '../kernels/scalar/stream.js';
import type { AdmitStep } from '../kernels/steps.js';
import { Framer, type FramingPlan } from './framer.js';
import { LookAhead, type LookAheadPlan } from './look-ahead.js';
import type { ResamplerPlan } from './resampler.js';

/** The longest block that `push` takes without allocating. */
export const BLOCK_SIZE = 4096;

/** All that the audio thread needs. Plain data: it survives a structured clone. */
export interface Plan {
  inputRate: number;
  sampleRate: number;
  admit: AdmitStep;
  resampler: ResamplerPlan | undefined;
  emphasis: EmphasizeStep[];
  framing: FramingPlan;
  /** What runs for each frame. */
  steps: Step[];
  outputs: Float32Array[];
  lookAhead: LookAheadPlan | undefined;
}

/** Called for each frame, while `Pipeline.outputs` hold it. It must not throw, or call the pipeline. */
export type FrameSink = (index: number) => void;

/** Samples in, frames out: the one implementation behind the worklet, the extractor and `analyze`. */
export class Pipeline {
  /** One array for each column of the layout. They stay the same objects for the pipeline's life. */
  readonly outputs: readonly Float32Array[];
  readonly kernel: KernelName;
  /** Samples that were not finite, or absurdly large, and were taken as silence. `reset` does not clear it. */
  badSamples = 0;

  readonly #kernel: Kernel<Plan>;
  readonly #plan: Plan;
  readonly #framer: Framer;
  readonly #lookAhead: LookAhead | undefined;
  readonly #admit: Program;
  readonly #resample: Program;
  readonly #emphasize: Program | undefined;
  readonly #analyzeFrame: Program;
  /** The end of the resampler's input. */
  #inputEnd = 0;
  /** Input samples so far, in an array so that V8 needs no box for a large count. */
  readonly #received = new Float64Array(1);
  #nextIndex = 0;

  constructor(plan: Plan, choice?: KernelChoice) {
    const kernel = loadKernel(plan, choice);
    const { admit, resampler, emphasis, framing, steps, outputs, lookAhead } = kernel.plan;
    this.#kernel = kernel;
    this.#plan = kernel.plan;
    this.#admit = kernel.compile([admit]);
    this.#resample = kernel.compile(resampler ? [resampler.step] : []);
    this.#emphasize = emphasis.length > 0 ? kernel.compile(emphasis) : undefined;
    this.#analyzeFrame = kernel.compile(steps);
    this.#framer = new Framer(framing);
    this.#lookAhead = lookAhead && new LookAhead(lookAhead, outputs);
    this.#inputEnd = resampler?.lead ?? 0;
    this.outputs = this.#lookAhead?.outputs ?? outputs;
    this.kernel = kernel.name;
  }

  /** Takes mono samples at the input rate. However they are cut into blocks, the frames are the same. */
  push(samples: Float32Array, sink: FrameSink): void {
    if (samples.length > BLOCK_SIZE) {
      for (let at = 0; at < samples.length; at += BLOCK_SIZE) this.push(samples.subarray(at, at + BLOCK_SIZE), sink);
      return;
    }
    this.#received[0]! += samples.length;
    this.#append(this.#intake(samples), sink);
  }

  /** Ends the stream: gives the frames that waited for later samples, then starts afresh. It allocates. */
  flush(sink: FrameSink): void {
    if (this.#received[0]! > 0) {
      this.#drainResampler(sink);
      this.#pad(new Float32Array(this.#plan.framing.silence), sink);
      this.#pad(this.#framer.finish(), sink);
      while (this.#lookAhead?.release(true)) sink(this.#nextIndex++);
    }
    this.reset();
  }

  /** Forgets the stream. The next frame has index 0. */
  reset(): void {
    this.#kernel.reset();
    this.#framer.reset();
    this.#lookAhead?.reset();
    this.#inputEnd = this.#plan.resampler?.lead ?? 0;
    this.#received[0] = 0;
    this.#nextIndex = 0;
  }

  /** Brings a block to the end of the framer's samples, at the analysis rate. Returns the new end. */
  #intake(block: Float32Array): number {
    const { admit, resampler } = this.#plan;
    const start = resampler ? this.#inputEnd : this.#framer.end;
    const end = start + block.length;
    admit.samples.set(block, start);
    this.#admit(start, end);
    this.badSamples += admit.badCount[0]!;
    if (!resampler) return end;

    const { input, cursor } = resampler.step;
    cursor[1] = this.#framer.end;
    this.#resample(start, end);
    const spent = cursor[0]! >= BLOCK_SIZE / 2 ? cursor[0]! : 0;
    if (spent) {
      input.copyWithin(0, spent, end);
      cursor[0] = 0;
    }
    this.#inputEnd = end - spent;
    return cursor[1]!;
  }

  #append(end: number, sink: FrameSink): void {
    this.#emphasize?.(this.#framer.end, end);
    this.#framer.end = end;
    this.#emitFrames(sink);
  }

  #emitFrames(sink: FrameSink): void {
    const framer = this.#framer;
    const lookAhead = this.#lookAhead;
    for (let start = framer.next(); start >= 0; start = framer.next()) {
      this.#analyzeFrame(start, 0);
      if (lookAhead) {
        lookAhead.receive();
        while (lookAhead.release(false)) sink(this.#nextIndex++);
      } else sink(this.#nextIndex++);
    }
  }

  /** Feeds the resampler silence until L input samples have become ⌈L · sampleRate / inputRate⌉. */
  #drainResampler(sink: FrameSink): void {
    const { inputRate, sampleRate, framing } = this.#plan;
    const length = Math.ceil((this.#received[0]! * sampleRate) / inputRate) + framing.silence;
    const silence = new Float32Array(128);
    for (let missing = length - this.#framer.length; missing > 0; missing = length - this.#framer.length) {
      this.#append(Math.min(this.#intake(silence), this.#framer.end + missing), sink);
    }
  }

  #pad(padding: Float32Array, sink: FrameSink): void {
    // Even with no padding left to add, a short signal may only now have had its start padded.
    for (let at = 0; at <= padding.length; at += BLOCK_SIZE) {
      const block = padding.subarray(at, at + BLOCK_SIZE);
      this.#plan.framing.samples.set(block, this.#framer.end);
      this.#framer.end += block.length;
      this.#emitFrames(sink);
    }
  }
}
