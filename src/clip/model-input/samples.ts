/** The steps of `modelInput` that come before the features. */
import type { SampleSteps } from '../../config/model-input.js';
import type { KernelChoice } from '../../engine/kernel.js';
import type { Config } from '../../features/index.js';
import { createExtractor, type Extractor } from '../extractor.js';
import { fitLength } from './length.js';

/** As in transformers, where it keeps silence finite. */
const VARIANCE_OFFSET = 1e-7;
const RESAMPLED_BLOCK = 4096;

/** The latest resampler. Its tables cost more than a short clip, and clips come in series. */
let latest: { key: string; extractor: Extractor<'samples'> } | undefined;

/** The clip at the config's rate, exactly as `analyze` would hear it. */
export function resample(clip: Float32Array, inputRate: number, config: Config, kernel?: KernelChoice): Float32Array {
  const { sampleRate = inputRate, resampler } = config;
  if (sampleRate === inputRate) return clip;
  const key = JSON.stringify([inputRate, sampleRate, resampler, kernel]);
  if (latest?.key !== key) {
    const stft = { fftSize: RESAMPLED_BLOCK, hopSize: RESAMPLED_BLOCK };
    const blocks: Config = { sampleRate, resampler, stft, padding: { before: 0, after: RESAMPLED_BLOCK - 1 } };
    latest = {
      key,
      extractor: createExtractor({ inputRate, features: ['samples'], config: blocks, kernel, reuse: true }),
    };
  }

  const result = new Float32Array(Math.ceil((clip.length * sampleRate) / inputRate));
  const store = ({ index, samples }: { index: number; samples: Float32Array }): void => {
    const start = index * RESAMPLED_BLOCK;
    result.set(samples.subarray(0, result.length - start), start);
  };
  latest.extractor.push(clip, store);
  latest.extractor.flush(store);
  return result;
}

/** Cuts, normalises and pads a clip. The result is a new array. */
export function prepareSamples(clip: Float32Array, steps: SampleSteps): Float32Array {
  const { first, kept, before, total } = fitLength(clip.length, steps, 'samples');
  const result = new Float32Array(total);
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
