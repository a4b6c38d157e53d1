import { warn } from '../config/advice.js';
import { assertValid, fields, refuseInput } from '../config/check.js';
import { checkKernel } from '../config/limits.js';
import { countFrames } from '../engine/framer.js';
import type { KernelChoice } from '../engine/kernel.js';
import type { Pipeline } from '../engine/pipeline.js';
import type { Plan } from '../engine/plan.js';
import { resampledLength } from '../engine/resampled-length.js';
import { createPipeline, createPlan } from '../features/all.js';
import { checkFeatures } from '../features/check.js';
import { checkConfig } from '../features/config.js';
import { finishClip } from '../features/finish-clip.js';
import { describeStream, type FeatureMatrix, type StreamInfo } from '../features/frame.js';
import type { Config, Feature } from '../features/index.js';
import type { Column, Layout } from '../plan/layout.js';
import { type AudioBufferLike, type AudioInput, type RateAndOptions, readAudioArguments } from './audio-input.js';
import { ChannelFeed } from './channel-feed.js';

/** What `analyze` computes, and how. */
export interface AnalyzeOptions<F extends Feature> {
  /** The features to compute. */
  features: readonly F[];
  /** A config, or a preset's result. Default: every option's default. */
  config?: Config;
  /** Default 'auto': SIMD wherever WebAssembly is allowed. */
  kernel?: KernelChoice;
}

/** A clip's features. A scalar feature has width 1. */
export type Analysis<F extends Feature = Feature> = {
  /** The centre of each frame, in seconds from the first sample. */
  times: Float64Array;
  /** What the frames are: their rate, and the unit and frequencies of each feature. */
  info: StreamInfo<F>;
  /** What was wrong with the input. */
  stats: {
    /** Samples that were NaN or infinite, and were taken as silence. */
    badSamples: number;
  };
} & Record<F, FeatureMatrix>;

/** The most values that one feature of one clip may have: 4 GB of them. */
const MAX_VALUES = 2 ** 30;
/** The same for all its features together. A system that lends memory freely would end the process while they fill. */
const MAX_TOTAL_VALUES = 2 ** 32;

const checkOptions = fields<AnalyzeOptions<Feature>>(
  { features: checkFeatures, config: checkConfig, kernel: checkKernel },
  ['features'],
);

interface Prepared {
  key: string;
  plan: Plan;
  layout: Layout;
  pipeline: Pipeline;
}

/** Planning costs more than analysing a short clip, and clips come in series. No call can interrupt another. */
let latest: Prepared | undefined;

function prepare({ features, config, kernel }: AnalyzeOptions<Feature>, inputRate: number): Prepared {
  const key = JSON.stringify([features, config, kernel, inputRate]);
  if (latest?.key !== key) {
    const { plan, layout } = createPlan(features, config, inputRate);
    latest = { key, plan, layout, pipeline: createPipeline(plan, kernel) };
  }
  latest.pipeline.badSamples = 0;
  return latest;
}

function allocateResults(columns: Column[], frames: number): { times: Float64Array; matrices: Float32Array[] } {
  const remedy = 'Raise stft.hopSize, or stream with createExtractor.';
  let total = 0;
  for (const { name, width } of columns) {
    const count = frames * width;
    if (count > MAX_VALUES) {
      refuseInput(`${frames} frames of ${name} would be ${count} values, over the limit of ${MAX_VALUES}. ${remedy}`);
    }
    total += count;
  }
  if (total > MAX_TOTAL_VALUES) {
    refuseInput(
      `${frames} frames of these features would be ${total} values, over the limit of ${MAX_TOTAL_VALUES}. ${remedy}`,
    );
  }
  try {
    return { times: new Float64Array(frames), matrices: columns.map(({ width }) => new Float32Array(frames * width)) };
  } catch {
    const gigabytes = ((total * Float32Array.BYTES_PER_ELEMENT) / 1e9).toFixed(1);
    return refuseInput(
      `${frames} frames of these features take ${gigabytes} GB, and there is not that much memory. ${remedy}`,
    );
  }
}

/**
 * The features of an `AudioBuffer`, with the steps of `config.wholeClip` applied. Its channels are averaged,
 * unless `config.input.downmix` says otherwise.
 *
 * @example
 * const buffer = await context.decodeAudioData(await file.arrayBuffer());
 * const { logMel } = analyze(buffer, { features: ['logMel'], config: presets.whisper() });
 */
export function analyze<F extends Feature>(buffer: AudioBufferLike, options: AnalyzeOptions<F>): Analysis<F>;
/**
 * The features of a whole clip in ±1 at `inputRate` Hz, with the steps of `config.wholeClip` applied. Several channels
 * are averaged, unless `config.input.downmix` says otherwise.
 *
 * @example
 * const { times, logMel } = analyze(samples, 44100, { features: ['logMel'], config: presets.whisper() });
 */
export function analyze<F extends Feature>(
  samples: AudioInput,
  inputRate: number,
  options: AnalyzeOptions<F>,
): Analysis<F>;
export function analyze<F extends Feature>(audio: AudioInput, ...rest: RateAndOptions<AnalyzeOptions<F>>): Analysis<F> {
  const { channels, inputRate, options } = readAudioArguments(audio, rest);
  assertValid(options, '', checkOptions);
  const { plan, layout, pipeline } = prepare(options, inputRate);
  const length = resampledLength(channels[0]!.length, inputRate, plan.sampleRate, plan.resampler?.name);
  const frames = length > 0 ? countFrames(plan.framing, length + 2 * plan.framing.silence) : 0;
  const { times, matrices } = allocateResults(layout.columns, frames);

  const { outputs } = pipeline;
  const store = (index: number): void => {
    times[index] = layout.firstTime + index * layout.hopDuration;
    for (let at = 0; at < outputs.length; at++) matrices[at]!.set(outputs[at]!, index * outputs[at]!.length);
  };
  const feed = new ChannelFeed(pipeline, options.features, options.config);
  feed.push(channels, store);
  pipeline.flush(store);
  for (const warning of feed.warnings) warn(warning);

  const clip = Object.fromEntries(layout.columns.map(({ name }, at) => [name, matrices[at]!]));
  if (layout.clip) finishClip(layout.clip, clip, frames);
  const shown = layout.columns.filter(({ hidden }) => !hidden);
  return {
    times,
    info: describeStream(layout, pipeline.kernel),
    stats: { badSamples: pipeline.badSamples },
    ...Object.fromEntries(shown.map(({ name, width }) => [name, { data: clip[name], shape: [frames, width] }])),
  } as Analysis<F>;
}
