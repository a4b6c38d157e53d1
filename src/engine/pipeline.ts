import { Framer } from './framer.js';
import type { Kernel, KernelName, Program } from './kernel.js';
import { BLOCK_SIZE } from './limits.js';
import { LookAhead } from './look-ahead.js';
import { hasPlainStream, PlainStream } from './plain-stream.js';
import type { Plan } from './plan.js';
import { filteredLength, resampledLength } from './resampled-length.js';
import { Resampler } from './resampler.js';
import { type FrameSink, noSink } from './sink.js';
import type { Tap } from './tap.js';

/** Samples in, frames out: the one implementation behind the worklet, the extractor and `analyze`. */
export class Pipeline {
  /** One array for each column of the layout. They stay the same objects for the pipeline's life. */
  readonly outputs: readonly Float32Array[];
  readonly kernel: KernelName;
  /** Present if a feature reads the input's channels. All input must then come through `pushChannels`. */
  readonly tap: Tap | undefined;

  readonly #kernel: Kernel<Plan>;
  readonly #plan: Plan;
  /** Two arrays of the plan's `admit`, which each block would otherwise have to look up. */
  readonly #input: Float32Array;
  readonly #badCount: Int32Array;
  readonly #admit: Program;
  readonly #resampler: Resampler | undefined;
  readonly #emphasize: Program | undefined;
  readonly #framer: Framer;
  readonly #branches: Pipeline[];
  readonly #plainStream: PlainStream | undefined;
  readonly #analyzeFrame: Program;
  readonly #lookAhead: LookAhead | undefined;
  /** Input samples so far, in an array so that V8 needs no box for a large count. */
  readonly #received = new Float64Array(1);
  #nextIndex = 0;
  /** The newest input samples, which nothing has looked at yet; and how many may gather before that is worth it. */
  #waiting = 0;
  #dueCount = 0;
  #badSamples = 0;

  /** Runs the kernel's plan, or a branch of it. */
  constructor(kernel: Kernel<Plan>, plan: Plan = kernel.plan) {
    this.#kernel = kernel;
    this.#plan = plan;
    this.#input = plan.admit.samples;
    this.#badCount = plan.admit.badCount;
    this.#admit = kernel.compile([plan.admit]);
    this.#resampler = plan.resampler && new Resampler(kernel, plan.resampler);
    this.#emphasize = plan.emphasis.length > 0 ? kernel.compile(plan.emphasis) : undefined;
    this.#framer = new Framer(plan.framing);
    this.#branches = plan.branches.map((branch) => new Pipeline(kernel, branch));
    if (hasPlainStream(plan)) this.#plainStream = new PlainStream(kernel, plan, this.#framer, this.#branches);
    this.#analyzeFrame = kernel.compile(plan.steps);
    this.#lookAhead = plan.lookAhead && new LookAhead(plan.lookAhead, plan.outputs);
    this.outputs = this.#lookAhead?.outputs ?? plan.outputs;
    this.kernel = kernel.name;
    this.tap = plan.tap && new kernel.taps[plan.tap.op]!(plan.tap as never, kernel.compile);
  }

  /** Samples that were not finite, or absurdly large, and were taken as silence. `reset` does not clear it. */
  get badSamples(): number {
    this.#catchUp();
    return this.#badSamples;
  }

  set badSamples(count: number) {
    this.#catchUp();
    this.#badSamples = count;
  }

  /** Takes mono samples at the input rate. However they are cut into blocks, the frames are the same. */
  push(samples: Float32Array, sink: FrameSink): void {
    if (samples.length > BLOCK_SIZE) {
      this.#pushInBlocks(samples, sink);
      return;
    }
    this.#received[0]! += samples.length;
    this.#input.set(samples, this.inputEnd);
    this.takeIn(samples.length, sink);
  }

  #pushInBlocks(samples: Float32Array, sink: FrameSink): void {
    for (let at = 0; at < samples.length; at += BLOCK_SIZE) this.push(samples.subarray(at, at + BLOCK_SIZE), sink);
  }

  /** As `push`, with the channels that `samples` is the mix of. It starts at their sample `start`. */
  pushChannels(samples: Float32Array, channels: readonly Float32Array[], start: number, sink: FrameSink): void {
    if (samples.length <= BLOCK_SIZE) {
      this.tap?.push(channels, start, samples.length);
      this.push(samples, sink);
      return;
    }
    for (let at = 0; at < samples.length; at += BLOCK_SIZE) {
      this.pushChannels(samples.subarray(at, at + BLOCK_SIZE), channels, start + at, sink);
    }
  }

  /** Ends the stream: gives the frames that waited for later samples, then starts afresh. It allocates. */
  flush(sink: FrameSink): void {
    this.#catchUp();
    if (this.#received[0]! > 0) {
      this.tap?.finish();
      if (this.#resampler) this.#drainResampler(this.#resampler, sink);
      this.#pad(new Float32Array(this.#plan.framing.silence), sink);
      this.#pad(this.#framer.finish(), sink);
      while (this.#lookAhead?.release(true)) sink(this.#nextIndex++);
    }
    this.reset();
  }

  /** Forgets the stream. The next frame has index 0. */
  reset(): void {
    this.restart();
    this.tap?.clearTotals();
  }

  /** As `reset`, but keeps the tap's totals. */
  restart(): void {
    this.#catchUp();
    this.#kernel.reset();
    this.tap?.restart();
    this.#resetPositions();
  }

  #resetPositions(): void {
    this.#resampler?.reset();
    this.#framer.reset();
    this.#lookAhead?.reset();
    for (const branch of this.#branches) branch.#resetPositions();
    this.#waiting = 0;
    this.#dueCount = 0;
    this.#received[0] = 0;
    this.#nextIndex = 0;
  }

  /** Where the next input sample goes in `admit.samples`. */
  get inputEnd(): number {
    return (this.#resampler ? this.#resampler.end : this.#framer.end) + this.#waiting;
  }

  /**
   * Takes the `count` samples that have been written at `inputEnd`. They wait until they complete a frame: working
   * frame by frame, and not block by block, fetches the code and its tables into the cache less often.
   */
  takeIn(count: number, sink: FrameSink, mayWait = true): void {
    this.#waiting += count;
    if (!mayWait || this.#waiting >= this.#dueCount) this.#processWaiting(sink, mayWait);
  }

  /** It stands apart from `push` and `takeIn`, so that those stay small enough for V8 to inline into their callers. */
  #processWaiting(sink: FrameSink, mayWait: boolean): void {
    const end = this.inputEnd;
    this.#admit(end - this.#waiting, end);
    this.#badSamples += this.#badCount[0]!;
    this.#waiting = 0;

    const resampler = this.#resampler;
    const framer = this.#framer;
    if (resampler) {
      resampler.end = end;
      const ready = resampler.countReady();
      this.#append(resampler.run(mayWait ? ready - framer.countSpare(ready) : ready, framer.end), sink);
      this.#dueCount = resampler.countLacking(framer.missing);
    } else {
      this.#append(end, sink);
      // The frames of a branch would pile up in one block.
      if (this.#branches.length === 0) this.#dueCount = Math.min(framer.missing, BLOCK_SIZE);
    }
  }

  /** Samples wait only if they complete no frame. */
  #catchUp(): void {
    if (this.#waiting > 0) this.takeIn(0, noSink, false);
  }

  #append(end: number, sink: FrameSink): void {
    const start = this.#framer.end;
    this.#plainStream?.keep(start, end);
    this.#emphasize?.(start, end);
    this.#framer.end = end;
    this.#emitFrames(sink);
  }

  #emitFrames(sink: FrameSink): void {
    const lookAhead = this.#lookAhead;
    for (;;) {
      this.#plainStream?.feedToFrameEnd();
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

  /** Feeds the resampler silence until the input has its resampled length. */
  #drainResampler(resampler: Resampler, sink: FrameSink): void {
    const { inputRate, sampleRate, admit, framing } = this.#plan;
    const signal = [this.#received[0]!, inputRate, sampleRate, this.#plan.resampler!.name] as const;
    const length = filteredLength(...signal) + framing.silence;
    const silence = new Float32Array(128);
    while (this.#framer.length < length) {
      admit.samples.set(silence, resampler.end);
      resampler.end += silence.length;
      const count = Math.min(resampler.countReady(), length - this.#framer.length);
      this.#append(resampler.run(count, this.#framer.end), sink);
    }
    if (filteredLength(...signal) < resampledLength(...signal)) {
      framing.samples[this.#framer.end] = 0;
      this.#append(this.#framer.end + 1, sink);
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
