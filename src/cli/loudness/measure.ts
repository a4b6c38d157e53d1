import { ChannelFeed } from '../../clip/channel-feed.js';
import { assertValid } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import type { Pipeline } from '../../engine/pipeline.js';
import { createPipeline, createPlan } from '../../features/all.js';
import { FLOOR } from '../../features/meters/run/readings.js';
import { AudioFile } from '../decode/audio-file.js';
import { type DecodeOptions, decodeBlocks } from '../decode/index.js';
import { describeBadSamples } from '../messages.js';

/** A value is absent where the recording is too short or too quiet to have one. */
export interface Measures {
  seconds: number;
  lufsIntegrated: number | undefined;
  loudnessRange: number | undefined;
  maxTruePeak: number | undefined;
  maxMomentary: number | undefined;
  maxShortTerm: number | undefined;
}

const FEATURES = ['lufsIntegrated', 'loudnessRange', 'truePeak', 'lufsMomentary', 'lufsShortTerm'] as const;

/** EBU Tech 3341 asks for the highest momentary value to 0.1 LU, which takes a reading about this often. */
const HOP_SECONDS = 0.01;
const MOMENTARY_SECONDS = 0.4;
const SHORT_TERM_SECONDS = 3;

/** Measures recordings, one after another. */
export class FileMeter {
  readonly #options: DecodeOptions;
  /** Planning takes longer than a short clip does, and the next file tends to have the same rate. */
  #latest: { rate: number; pipeline: Pipeline } | undefined;

  constructor(options: DecodeOptions) {
    this.#options = options;
  }

  async measure(path: string): Promise<{ measures: Measures; warnings: string[] }> {
    const file = new AudioFile(path);
    let reading: FileReading | undefined;
    try {
      const { warnings } = await decodeBlocks(file, this.#options, (block) => {
        reading ??= new FileReading(this.#pipelineFor(block.rate));
        reading.feed.pushBlock(block, reading.keep);
        reading.length += block.channels[0]!.length;
      });
      const measures = reading!.finish(this.#latest!.rate);
      return { measures, warnings: [...warnings, ...reading!.warnings(measures)] };
    } finally {
      file.close();
    }
  }

  #pipelineFor(rate: number): Pipeline {
    if (this.#latest?.rate !== rate) {
      assertValid(rate, "The file's sample rate", checkRate);
      const hopSize = Math.round(rate * HOP_SECONDS);
      // With a hop of padding, the last frame reaches the last sample.
      const config = { stft: { fftSize: 16, hopSize }, padding: { before: 16, after: hopSize } };
      this.#latest = { rate, pipeline: createPipeline(createPlan(FEATURES, config, rate).plan) };
    }
    const { pipeline } = this.#latest;
    pipeline.reset();
    pipeline.badSamples = 0;
    return pipeline;
  }
}

/** What the meters have read of one recording. */
class FileReading {
  readonly feed: ChannelFeed;
  length = 0;
  readonly #pipeline: Pipeline;
  // Each in the order of `FEATURES`.
  readonly #last = new Float32Array(FEATURES.length).fill(FLOOR);
  readonly #highest = new Float32Array(FEATURES.length).fill(FLOOR);

  constructor(pipeline: Pipeline) {
    this.#pipeline = pipeline;
    this.feed = new ChannelFeed(pipeline, FEATURES, undefined);
  }

  readonly keep = (): void => {
    const { outputs } = this.#pipeline;
    for (let at = 0; at < outputs.length; at++) {
      this.#last[at] = outputs[at]![0]!;
      this.#highest[at] = Math.max(this.#highest[at]!, outputs[at]![0]!);
    }
  };

  finish(rate: number): Measures {
    this.#pipeline.flush(this.keep);
    const seconds = this.length / rate;
    const [integrated, range] = this.#last;
    const [, , truePeak, momentary, shortTerm] = this.#highest;
    const level = (value: number | undefined, leastSeconds = 0): number | undefined =>
      value === FLOOR || seconds < leastSeconds ? undefined : value;
    return {
      seconds,
      lufsIntegrated: level(integrated),
      loudnessRange: integrated === FLOOR || seconds < SHORT_TERM_SECONDS ? undefined : range,
      maxTruePeak: level(truePeak),
      maxMomentary: level(momentary, MOMENTARY_SECONDS),
      maxShortTerm: level(shortTerm, SHORT_TERM_SECONDS),
    };
  }

  *warnings({ lufsIntegrated }: Measures): Generator<string> {
    yield* this.feed.warnings;
    if (this.#pipeline.badSamples > 0) yield describeBadSamples(this.#pipeline.badSamples);
    if (lufsIntegrated === undefined) yield 'It has no loudness, which takes 0.4 s of sound over -70 LUFS.';
  }
}
