import { type LoopSet, loadKernelWith } from '../src/engine/kernel.js';
import { Pipeline, type Plan } from '../src/engine/pipeline.js';
import type { Control, ProcessorOptions } from '../src/transport/control.js';
import { type Announcement, BAD_SAMPLES, INDEX, RUN, START_TIME, type Stream } from '../src/transport/protocol.js';
import { Publisher } from '../src/transport/publisher.js';

/** On cold caches, reading `currentFrame` is a third of a frame's cost. It jumps mostly near a start. */
const EAGER_READINGS = 512;
const BLOCKS_BETWEEN_LATER_READINGS = 31;
/** From here on, six hours into a context's life, V8 boxes each reading. */
const FIRST_BOXED_FRAME = 2 ** 30;
const BLOCKS_BETWEEN_BOXED_READINGS = 1024;

/** Runs a pipeline on the context's clock, and publishes its frames. */
export class Analysis implements Control {
  readonly #options: ProcessorOptions;
  readonly #familyLoops: readonly LoopSet[];
  readonly #publisher: Publisher;
  #pipeline: Pipeline | undefined;
  #hopDuration = 0;
  #paused = false;
  /** The `currentFrame` that the next block should have, where V8 needs no box for it. */
  readonly #expectedFrame = new Float64Array(1);
  #blocksUntilReading = 0;
  #eagerReadingsLeft = 0;
  #onLastBlock: (() => void) | undefined;

  /** `familyLoops` grows whenever the page sends another family. */
  constructor(options: ProcessorOptions, familyLoops: readonly LoopSet[]) {
    this.#familyLoops = familyLoops;
    this.#options = options;
    this.#publisher = new Publisher(options.shared, options.backlogSamples);
  }

  configure(plan: Plan, stream: Omit<Stream, 'kernel'>): Announcement {
    const pipeline = new Pipeline(loadKernelWith(plan, this.#options.kernel ?? 'auto', this.#familyLoops));
    pipeline.badSamples = this.#pipeline?.badSamples ?? 0;
    this.#pipeline = pipeline;
    this.#hopDuration = stream.layout.hopDuration;
    this.#startRun();
    return this.#publisher.open({ ...stream, kernel: pipeline.kernel }, pipeline.outputs);
  }

  connect(port: MessagePort): void {
    this.#publisher.connect(port);
  }

  setPaused(paused: boolean): void {
    // No frame may join the sound before a pause to the sound after it.
    if (this.#paused && !paused) this.reset();
    this.#paused = paused;
  }

  reset(): void {
    this.#pipeline?.reset();
    this.#startRun();
  }

  stop(): Promise<void> {
    this.#pipeline = undefined;
    this.#publisher.close();
    return new Promise((resolve) => {
      this.#onLastBlock = resolve;
    });
  }

  /** Returns whether more blocks are wanted. */
  push(samples: Float32Array): boolean {
    this.#onLastBlock?.();
    if (this.#paused || !this.#pipeline) return !this.#onLastBlock;
    if (this.#blocksUntilReading > 0) this.#blocksUntilReading--;
    else this.#readClock();
    this.#expectedFrame[0]! += samples.length;
    this.#pipeline.push(samples, this.#publish);
    this.#publisher.flush();
    return true;
  }

  readonly #publish = (): void => {
    this.#publisher.stamp[BAD_SAMPLES] = this.#pipeline!.badSamples;
    this.#publisher.write();
  };

  /** Puts the next frame at time 0. The first reading of the clock then moves it to the present. */
  #startRun(): void {
    const { stamp } = this.#publisher;
    stamp[RUN]!++;
    stamp[START_TIME] = -stamp[INDEX]! * this.#hopDuration;
    this.#expectedFrame[0] = 0;
    this.#blocksUntilReading = 0;
    this.#eagerReadingsLeft = EAGER_READINGS;
  }

  /** Chromium may skip blocks, or leave `currentFrame` stale for one. It is never early, so the latest reading wins. */
  #readClock(): void {
    const now = currentFrame;
    const gap = now < FIRST_BOXED_FRAME ? BLOCKS_BETWEEN_LATER_READINGS : BLOCKS_BETWEEN_BOXED_READINGS;
    if (this.#eagerReadingsLeft > 0) this.#eagerReadingsLeft--;
    else this.#blocksUntilReading = gap;
    const skipped = Math.max(0, now - this.#expectedFrame[0]!);
    this.#expectedFrame[0]! += skipped;
    this.#publisher.stamp[START_TIME]! += skipped / sampleRate;
  }
}
