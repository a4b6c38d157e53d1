import type { Analysis } from '../clip/analyze.js';
import { ChannelFeed } from '../clip/channel-feed.js';
import { assertValid } from '../config/check.js';
import { checkRate } from '../config/limits.js';
import type { ExpectedLength } from '../decode/file-pass.js';
import type { SoundBlock } from '../decode/sound.js';
import type { Pipeline } from '../engine/pipeline.js';
import { createPipeline, createPlan } from '../features/all.js';
import { finishClip } from '../features/finish-clip.js';
import { describeStream, type StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { Layout } from '../plan/layout.js';
import { FrameStore } from './frame-store.js';
import type { AnalyzeFileOptions } from './types.js';

/** What `analyze` does, for a sound that comes block by block. */
export class SoundAnalysis<F extends Feature> {
  readonly channelCount: number;
  readonly #layout: Layout;
  readonly #pipeline: Pipeline;
  readonly #info: StreamInfo<F>;
  readonly #store: FrameStore;
  readonly #feed: ChannelFeed;
  #samples = 0;

  constructor({ features, config, kernel }: AnalyzeFileOptions<F>, { rate, channelCount }: SoundBlock) {
    assertValid(rate, "The file's sample rate", checkRate);
    const { plan, layout } = createPlan(features, config, rate);
    this.channelCount = channelCount;
    this.#layout = layout;
    this.#pipeline = createPipeline(plan, kernel);
    this.#info = describeStream(layout, this.#pipeline.kernel);
    this.#store = new FrameStore(layout, this.#pipeline.outputs);
    this.#feed = new ChannelFeed(this.#pipeline, features, config);
  }

  get seconds(): number {
    return this.#samples / this.#layout.inputRate;
  }

  get frames(): number {
    return this.#store.frames;
  }

  get warnings(): readonly string[] {
    return this.#feed.warnings;
  }

  push(block: SoundBlock, expected: ExpectedLength | undefined): void {
    this.#store.expected = expected;
    this.#feed.pushBlock(block, this.#store.append);
    this.#samples += block.channels[0]!.length;
  }

  /** Adds the last frames, and applies the steps that need the whole clip. */
  finish(): void {
    this.#pipeline.flush(this.#store.append);
    if (this.#layout.clip) finishClip(this.#layout.clip, this.#store.columns, this.frames);
  }

  /** The frames so far. Nothing is copied. */
  snapshot(): Analysis<F> {
    const { times, columns, frames } = this.#store;
    const shown = this.#layout.columns.filter(({ hidden }) => !hidden);
    return {
      times,
      info: this.#info,
      stats: { badSamples: this.#pipeline.badSamples },
      ...Object.fromEntries(shown.map(({ name, width }) => [name, { data: columns[name], shape: [frames, width] }])),
    } as Analysis<F>;
  }
}
