import { assertValid, fields, refuseInput } from '../../config/check.js';
import { checkKernel } from '../../config/limits.js';
import type { KernelChoice } from '../../engine/kernel.js';
import { checkFeatures } from '../../features/check.js';
import { checkConfig } from '../../features/config.js';
import type { Config, Feature } from '../../features/index.js';
import { analyze } from '../analyze.js';
import {
  type AudioBufferLike,
  type AudioInput,
  type RateAndOptions,
  readAudioArguments,
  toMono,
} from '../audio-input.js';
import { checkSteps } from './check.js';
import { arrange, type ModelInput } from './rows.js';
import { prepareSamples, resample } from './samples.js';

/** What `modelInput` computes, and how. */
export interface ModelInputOptions {
  /** The model's front end, usually from a preset. */
  config: Config;
  /** The features that stand side by side in each row. Default: `config.modelInput.features`, or `['logMel']`. */
  features?: readonly Feature[];
  /** Default 'auto': SIMD wherever WebAssembly is allowed. */
  kernel?: KernelChoice;
}

const checkOptions = fields<ModelInputOptions>({ config: checkConfig, features: checkFeatures, kernel: checkKernel }, [
  'config',
]);

/**
 * The tensor that a model takes for an `AudioBuffer`.
 *
 * @example
 * const buffer = await context.decodeAudioData(await file.arrayBuffer());
 * const { data, shape } = modelInput(buffer, { config: presets.whisper() }); // [80, 3000]
 */
export function modelInput(buffer: AudioBufferLike, options: ModelInputOptions): ModelInput;
/**
 * The tensor that a model takes for a clip in ±1 at `inputRate` Hz: its features with every step of `config.wholeClip`
 * and `config.modelInput` applied, in the reference's order of axes and without a batch axis.
 *
 * @example
 * const { data, shape } = modelInput(samples, 48000, { config: presets.whisper() }); // [80, 3000]
 */
export function modelInput(samples: AudioInput, inputRate: number, options: ModelInputOptions): ModelInput;
export function modelInput(audio: AudioInput, ...rest: RateAndOptions<ModelInputOptions>): ModelInput {
  const { channels, inputRate, options } = readAudioArguments(audio, rest);
  assertValid(options, '', checkOptions);
  // `analyze` would warn that it leaves these steps out.
  const { modelInput: steps = {}, ...config } = options.config;
  assertValid(steps, 'config.modelInput', checkSteps);
  const samples = toMono(channels, config);
  assertFinite(samples);

  const { features = (steps.features ?? ['logMel']) as Feature[], kernel } = options;
  const clip = steps.samples ? prepareSamples(resample(samples, inputRate, config, kernel), steps.samples) : samples;
  const rate = steps.samples ? (config.sampleRate ?? inputRate) : inputRate;
  const analysis = analyze(clip, rate, { features, config, kernel });
  return arrange(
    features.map((feature) => analysis[feature]),
    steps,
  );
}

/** A tensor has no count of bad samples, as an analysis has, and one of them would spoil a whole clip's mean. */
function assertFinite(samples: Float32Array): void {
  const at = samples.findIndex((sample) => !Number.isFinite(sample));
  if (at >= 0) refuseInput(`Sample ${at} is ${samples[at]}. Pass finite samples in ±1.`);
}
