import { type LoopSet, loadKernelWith } from '../src/engine/kernel.js';
import { Pipeline } from '../src/engine/pipeline.js';
import type { Plan } from '../src/engine/plan.js';
import { Publisher } from '../src/transport/audio/publisher.js';
import type { ChannelMessage, Control, ProcessorOptions, SourceChoice } from '../src/transport/control.js';
import {
  BAD_SAMPLES,
  INDEX,
  type Rows,
  START_TIME,
  type Stream,
  type StreamMessage,
} from '../src/transport/protocol.js';
import { Clock } from './clock.js';
import { Downmix } from './downmix.js';
import { Grid } from './grid.js';

/** Runs a pipeline on the context's clock, and publishes its frames. */
export class Analysis implements Control {
  readonly #options: ProcessorOptions;
  readonly #familyLoops: readonly LoopSet[];
  readonly #pagePort: MessagePort;
  readonly #publisher: Publisher;
  readonly #clock = new Clock();
  readonly #grid: Grid;
  #downmix = new Downmix(undefined);
  #pipeline: Pipeline | undefined;
  #hopDuration = 0;
  #isPaused = false;
  /** False from the end of a run until the next has had its first sample. */
  #isRunning = false;
  /** The stamp's start time in seconds, if the clock had skipped nothing. */
  readonly #runStartTime = new Float64Array(1);
  #hasWarnedOfChannel = false;
  #onLastBlock: (() => void) | undefined;

  /** `familyLoops` grows whenever the page sends another family. */
  constructor(options: ProcessorOptions, familyLoops: readonly LoopSet[], pagePort: MessagePort) {
    this.#options = options;
    this.#familyLoops = familyLoops;
    this.#pagePort = pagePort;
    this.#grid = new Grid(this.#clock, options.offlineLength !== undefined);
    this.#publisher = new Publisher(options.backlogSamples);
    this.#publisher.connect(pagePort);
  }

  configure(plan: Plan, stream: Omit<Stream, 'kernel'>, sharedRing: ArrayBufferLike | undefined): StreamMessage {
    const pipeline = new Pipeline(loadKernelWith(plan, this.#options.kernel ?? 'auto', this.#familyLoops));
    pipeline.badSamples = this.#pipeline?.badSamples ?? 0;
    if (this.#pipeline?.tap) pipeline.tap?.takeTotals(this.#pipeline.tap);
    this.#endRun();
    this.#pipeline = pipeline;
    this.#hopDuration = stream.layout.hopDuration;
    this.#grid.setHop(this.#hopDuration);
    return this.#publisher.open({ ...stream, kernel: pipeline.kernel }, pipeline.outputs, sharedRing);
  }

  setSource({ id, channel, isMono }: SourceChoice): void {
    this.#grid.sourceId = id;
    this.#downmix = new Downmix(channel, isMono);
    this.#hasWarnedOfChannel = false;
  }

  connect(port: MessagePort): void {
    this.#publisher.connect(port);
  }

  setPaused(paused: boolean): void {
    // No frame may join the sound before a pause to the sound after it.
    if (this.#isPaused && !paused) {
      this.#pipeline?.restart();
      this.#endRun();
    }
    this.#isPaused = paused;
    if (!paused) return;
    this.#grid.leave();
    this.#publisher.announce('run-end');
  }

  reset(): void {
    this.#pipeline?.reset();
    this.#endRun();
    this.#publisher.announce('reset');
  }

  flush(): void {
    this.#pipeline?.flush(this.#publish);
    this.#endRun();
  }

  stop(): Promise<void> {
    this.#close();
    return new Promise((resolve) => {
      this.#onLastBlock = resolve;
    });
  }

  /** Takes the channels of one block. Returns whether more blocks are wanted. */
  process(channels: readonly Float32Array[]): boolean {
    if (this.#onLastBlock) {
      this.#onLastBlock();
      return false;
    }
    const samples = this.#downmix.mix(channels);
    this.#clock.startBlock();
    if (this.#options.offlineLength === undefined) this.#analyze(samples, channels);
    else this.#analyzeOffline(samples, channels, this.#options.offlineLength);
    this.#clock.endBlock(samples.length);
    this.#checkChannels(channels);
    return true;
  }

  #analyze(block: Float32Array, channels: readonly Float32Array[]): void {
    if (this.#isPaused || !this.#pipeline) return;
    const samples = this.#isRunning ? block : this.#startRun(block);
    if (!samples) return;
    this.#publisher.stamp[START_TIME] = this.#runStartTime[0]! + this.#clock.skipped[0]! / sampleRate;
    if (this.#pipeline.tap) {
      const start = block.length - samples.length;
      this.#pipeline.pushChannels(samples, this.#downmix.select(channels, block), start, this.#publish);
    } else {
      this.#pipeline.push(samples, this.#publish);
    }
    this.#publisher.endBlock();
  }

  /** The last block may reach past the rendering's end. No call need be answered after it, so it sends all it has. */
  #analyzeOffline(block: Float32Array, channels: readonly Float32Array[], length: number): void {
    const samplesLeft = length - this.#clock.position[0]! - this.#clock.skipped[0]!;
    if (samplesLeft > block.length) {
      this.#analyze(block, channels);
      return;
    }
    const pipeline = this.#pipeline;
    this.#analyze(block.subarray(0, samplesLeft), channels);
    this.#close(pipeline && this.#publisher.collect((write) => pipeline.flush(write)));
  }

  /** Returns the part of the block that the new run starts with, or nothing if it must wait for a later one. */
  #startRun(block: Float32Array): Float32Array | undefined {
    const start = this.#grid.join(block.length);
    if (start < 0) return undefined;
    const startSeconds = (this.#clock.position[0]! + start) / sampleRate;
    // A frame's time is counted from index 0, which earlier runs have used up.
    this.#runStartTime[0] = startSeconds - this.#publisher.stamp[INDEX]! * this.#hopDuration;
    this.#isRunning = true;
    return block.subarray(start);
  }

  #endRun(): void {
    this.#isRunning = false;
    this.#grid.leave();
    this.#clock.watch();
    this.#publisher.endRun();
  }

  readonly #publish = (): void => {
    this.#publisher.stamp[BAD_SAMPLES] = this.#pipeline!.badSamples;
    this.#publisher.write();
  };

  /** Before the first run, the page is not yet listening. */
  #checkChannels(channels: readonly Float32Array[]): void {
    if (this.#hasWarnedOfChannel || !this.#isRunning) return;
    const kind = this.#downmix.findFault(channels, this.#pipeline?.tap);
    if (!kind) return;
    this.#hasWarnedOfChannel = true;
    const message: ChannelMessage = { kind, channelCount: channels.length };
    this.#pagePort.postMessage(message);
  }

  #close(tail?: Rows): void {
    this.#pipeline = undefined;
    this.#grid.leave();
    this.#publisher.close(tail);
  }
}
