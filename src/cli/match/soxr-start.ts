import { resolveConfig } from '../../features/config.js';
import type { Config } from '../../features/index.js';
import { soxrFilter } from '../../plan/soxr.js';

/** Samples of the lower rate at a clip's start, where soxr cuts off the ringing of each stage before the next. */
const START_SAMPLES = 40;

/** Whether the config stands for several stages of soxr. */
export function isStagedSoxr({ resampler, sampleRate }: Config, inputRate: number): boolean {
  return resampler === 'soxrHq' && sampleRate !== undefined && !soxrFilter(sampleRate, inputRate).isOneStage;
}

/** How many of the first frames differ from soxr's even under the right config, and so say nothing about it. */
export function countUnequalFrames(config: Config, inputRate: number): number {
  if (!isStagedSoxr(config, inputRate)) return 0;
  const { sampleRate, stft, padding } = resolveConfig(config, inputRate);
  const reach = padding.before + padding.silence + START_SAMPLES * Math.max(1, sampleRate / inputRate);
  return Math.max(0, Math.ceil(reach / stft.hopSize));
}
