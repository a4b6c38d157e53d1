/** The steps of `modelInput` that come before the features. */
import type { SampleSteps } from '../../config/model-input.js';
import type { KernelChoice } from '../../engine/kernel.js';
import type { Config } from '../../features/index.js';
import { allocateFloats } from '../allocate.js';
import { type ClipResampler, createResampler, resamplingOptions } from '../resample.js';
import { fitLength } from './length.js';

/** As in transformers, where it keeps silence finite. */
const VARIANCE_OFFSET = 1e-7;

/** The latest resampler. Its tables cost more than a short clip, and clips come in series. */
let latest: { key: string; run: ClipResampler } | undefined;

/** The clip at the config's rate, exactly as `analyze` would hear it. */
export function resample(clip: Float32Array, inputRate: number, config: Config, kernel?: KernelChoice): Float32Array {
  if ((config.sampleRate ?? inputRate) === inputRate) return clip;
  const key = JSON.stringify([inputRate, resamplingOptions(config), kernel]);
  if (latest?.key !== key) latest = { key, run: createResampler(inputRate, config, kernel) };
  return latest.run(clip);
}

/** Cuts, normalises and pads a clip. The result is a new array. */
export function prepareSamples(clip: Float32Array, steps: SampleSteps): Float32Array {
  const { first, kept, before, total } = fitLength(clip.length, steps, 'samples');
  const result = allocateFloats(total, 'The padded clip');
  result.set(clip.subarray(first, first + kept), before);
  const sound = result.subarray(before, before + kept);
  if (steps.normalize === 'standard') standardize(sound);
  if (steps.normalize === 'peak') scaleToPeak(sound, steps.peak ?? 1);
  if ((steps.fill ?? 'zeros') === 'zeros' || kept === 0) return result;

  // The copies spread out from the clip, towards the side that is padded.
  const filled = steps.fill === 'repeatWhole' ? total - (total % kept) : total;
  for (let distance = kept; distance < filled; distance++) {
    if (before === 0) result[distance] = result[distance - kept]!;
    else result[total - 1 - distance] = result[total - 1 - distance + kept]!;
  }
  return result;
}

function standardize(samples: Float32Array): void {
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const variance = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / samples.length;
  const deviation = Math.sqrt(variance + VARIANCE_OFFSET);
  for (let at = 0; at < samples.length; at++) samples[at] = (samples[at]! - mean) / deviation;
}

function scaleToPeak(samples: Float32Array, peak: number): void {
  const largest = samples.reduce((top, sample) => Math.max(top, Math.abs(sample)), 0);
  if (largest === 0) return;
  for (let at = 0; at < samples.length; at++) samples[at] = (samples[at]! / largest) * peak;
}
