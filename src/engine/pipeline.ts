import { Framer, type FramingPlan } from './framer.js';
import type { Kernel, KernelName, Program } from './kernel.js';
import type { LookAhead, LookAheadPlan } from './look-ahead.js';
import { Resampler, type ResamplerPlan } from './resampler.js';
import type { AdmitStep, EmphasizeStep, Step } from './steps.js';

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
  /** What runs on the plain samples, up to the end of each frame and before that frame's steps. */
  streamSteps: Step[];
  /** Pipelines with frames of their own, which are fed those same samples. */
  branches: Plan[];
  /** What runs for each frame. */
  steps: Step[];
  outputs: Float32Array[];
  lookAhead: LookAheadPlan | undefined;
}

/** Called for each frame, while `Pipeline.outputs` hold it. It must not throw, or call the pipeline. */
export type FrameSink = (index: number) => void;

/** A branch's results stay in its arrays, where the main frame's steps read them. */
const noSink: FrameSink = () => {};

/** Samples in, frames out: the one implementation behind the worklet, the extractor and `analyze`. */
export class Pipeline {
  /** One array for each column of the layout. They stay the same objects for the pipeline's life. */
  readonly outputs: readonly Float32Array[];
  readonly kernel: KernelName;
  /** Samples that were not finite, or absurdly large, and were taken as silence. `reset` does not clear it. */
  badSamples = 0;

  readonly #kernel: Kernel<Plan>;
  readonly #plan: Plan;
  /** All of the kernel's memory. */
  readonly #memory: Float32Array;
  readonly #admit: Program;
  readonly #resampler: Resampler | undefined;
  readonly #emphasize: Program | undefined;
  readonly #framer: Framer;
  readonly #runStreamSteps: Program;
  readonly #branches: Pipeline[];
  readonly #hasStream: boolean;
  /** Not in a branch, whose stream the main frame reads; nor above branches, whose frames would pile up in one block. */
  readonly #streamMayWait: boolean;
  readonly #analyzeFrame: Program;
  readonly #lookAhead: LookAhead | undefined;
  /** Input samples so far, in an array so that V8 needs no box for a large count. */
  readonly #received = new Float64Array(1);
  #nextIndex = 0;

  /** Runs the kernel's plan, or a branch of it. */
  constructor(kernel: Kernel<Plan>, plan: Plan = kernel.plan) {
    this.#kernel = kernel;
    this.#plan = plan;
    this.#memory = new Float32Array(plan.framing.samples.buffer);
    this.#admit = kernel.compile([plan.admit]);
    this.#resampler = plan.resampler && new Resampler(kernel, plan.resampler);
    this.#emphasize = plan.emphasis.length > 0 ? kernel.compile(plan.emphasis) : undefined;
    this.#framer = new Framer(plan.framing);
    this.#runStreamSteps = kernel.compile(plan.streamSteps);
    this.#branches = plan.branches.map((branch) => new Pipeline(kernel, branch));
    this.#hasStream = plan.streamSteps.length + plan.branches.length > 0;
    this.#streamMayWait = plan === kernel.plan && plan.branches.length === 0;
    this.#analyzeFrame = kernel.compile(plan.steps);
    this.#lookAhead = plan.lookAhead && new kernel.LookAhead!(plan.lookAhead, plan.outputs);
    this.outputs = this.#lookAhead?.outputs ?? plan.outputs;
    this.kernel = kernel.name;
  }

  /** Takes mono samples at the input rate. However they are cut into blocks, the frames are the same. */
  push(samples: Float32Array, sink: FrameSink): void {
    if (samples.length > BLOCK_SIZE) {
      for (let at = 0; at < samples.length; at += BLOCK_SIZE) this.push(samples.subarray(at, at + BLOCK_SIZE), sink);
      return;
    }
    this.#received[0]! += samples.length;
    this.#plan.admit.samples.set(samples, this.#inputEnd);
    this.#takeIn(samples.length, sink);
  }

  /** Ends the stream: gives the frames that waited for later samples, then starts afresh. It allocates. */
  flush(sink: FrameSink): void {
    if (this.#received[0]! > 0) {
      if (this.#resampler) this.#drainResampler(this.#resampler, sink);
      this.#pad(new Float32Array(this.#plan.framing.silence), sink);
      this.#pad(this.#framer.finish(), sink);
      while (this.#lookAhead?.release(true)) sink(this.#nextIndex++);
    }
    this.reset();
  }

  /** Forgets the stream. The next frame has index 0. */
  reset(): void {
    this.#kernel.reset();
    this.#resetPositions();
  }

  #resetPositions(): void {
    this.#resampler?.reset();
    this.#framer.reset();
    this.#lookAhead?.reset();
    for (const branch of this.#branches) branch.#resetPositions();
    this.#received[0] = 0;
    this.#nextIndex = 0;
  }

  /** Where the next input sample goes in `admit.samples`. */
  get #inputEnd(): number {
    return this.#resampler ? this.#resampler.end : this.#framer.end;
  }

  /** Takes the `count` samples that have been written at `#inputEnd`. */
  #takeIn(count: number, sink: FrameSink, mayWait = true): void {
    const resampler = this.#resampler;
    const start = this.#inputEnd;
    const end = start + count;
    this.#admit(start, end);
    this.badSamples += this.#plan.admit.badCount[0]!;
    if (!resampler) {
      this.#append(end, sink);
    } else if (mayWait && resampler.canWait(end, this.#framer.missing)) {
      // Filtering once a frame, and not once a block, fetches the weights into the cache less often.
      resampler.end = end;
    } else {
      this.#append(resampler.run(end, this.#framer.end), sink);
    }
  }

  #append(end: number, sink: FrameSink): void {
    const start = this.#framer.end;
    const { plain } = this.#plan.framing;
    if (plain) this.#keepPlain(plain, start, end);
    this.#emphasize?.(start, end);
    this.#framer.end = end;
    this.#emitFrames(sink);
  }

  #keepPlain(plain: Float32Array, start: number, end: number): void {
    const { samples } = this.#plan.framing;
    const { scale } = this.#plan.admit;
    if (scale === 1) this.#copy(samples, start, plain, start, end - start);
    else for (let at = start; at < end; at++) plain[at] = samples[at]! / scale;
  }

  #emitFrames(sink: FrameSink): void {
    const lookAhead = this.#lookAhead;
    for (;;) {
      if (this.#hasStream) this.#streamToFrameEnd();
      const start = this.#framer.next();
      if (start < 0) return;
      this.#analyzeFrame(start, 0);
      if (lookAhead) {
        lookAhead.receive();
        while (lookAhead.release(false)) sink(this.#nextIndex++);
      } else {
        sink(this.#nextIndex++);
      }
    }
  }

  /** Stopping at the frame's end makes what the frame sees independent of how the input was cut. */
  #streamToFrameEnd(): void {
    const { samples, plain = samples, frameSize } = this.#plan.framing;
    const framer = this.#framer;
    const start = framer.streamed;
    const end = Math.min(framer.end, framer.nextFrameEnd);
    if (end <= start) return;
    const endsFrame = end === framer.nextFrameEnd;
    // Samples that belong to the next frame stay in the framer, so one call for all of them will do.
    if (this.#streamMayWait && !endsFrame && start >= framer.nextFrameEnd - frameSize) return;
    framer.streamed = end;
    this.#runStreamSteps(start, end);
    for (let index = 0; index < this.#branches.length; index++) {
      this.#branches[index]!.#pushPart(plain, start, end, endsFrame);
    }
  }

  /** As `push` of a subarray, which would allocate. */
  #pushPart(source: Float32Array, start: number, end: number, endsFrame: boolean): void {
    const { samples } = this.#plan.admit;
    // The main frame is about to read what this branch's stream steps have made, so they must have every sample.
    const mayWait = !(endsFrame && this.#plan.streamSteps.length > 0);
    for (let first = start; first < end; first += BLOCK_SIZE) {
      const count = Math.min(BLOCK_SIZE, end - first);
      this.#copy(source, first, samples, this.#inputEnd, count);
      this.#takeIn(count, noSink, mayWait);
    }
  }

  /** Copies between two arrays of the plan. They lie in one memory, so this is one fast move. */
  #copy(source: Float32Array, from: number, target: Float32Array, to: number, count: number): void {
    const first = source.byteOffset / Float32Array.BYTES_PER_ELEMENT + from;
    this.#memory.copyWithin(target.byteOffset / Float32Array.BYTES_PER_ELEMENT + to, first, first + count);
  }

  /** Feeds the resampler silence until L input samples have become ⌈L · sampleRate / inputRate⌉. */
  #drainResampler(resampler: Resampler, sink: FrameSink): void {
    const { inputRate, sampleRate, admit, framing } = this.#plan;
    const length = Math.ceil((this.#received[0]! * sampleRate) / inputRate) + framing.silence;
    const silence = new Float32Array(128);
    while (this.#framer.length < length) {
      const wantedEnd = this.#framer.end + length - this.#framer.length;
      admit.samples.set(silence, resampler.end);
      const end = resampler.run(resampler.end + silence.length, this.#framer.end);
      this.#append(Math.min(end, wantedEnd), sink);
    }
  }

  #pad(padding: Float32Array, sink: FrameSink): void {
    const { samples, plain } = this.#plan.framing;
    // Even with no padding left to add, a short signal may only now have had its start padded.
    for (let at = 0; at <= padding.length; at += BLOCK_SIZE) {
      const block = padding.subarray(at, at + BLOCK_SIZE);
      const start = this.#framer.end;
      samples.set(block, start);
      plain?.fill(0, start, start + block.length);
      this.#framer.end += block.length;
      this.#emitFrames(sink);
    }
  }
}
