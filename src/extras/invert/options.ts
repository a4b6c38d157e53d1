import { anything, type Check, integer, number, refuse } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import { MelstreamError } from '../../errors.js';
import { checkConfig, type ResolvedConfig, resolveConfig } from '../../features/config.js';
import type { Config } from '../../features/index.js';

/** How the features were made. */
export interface OriginOptions {
  /** The config that made them. */
  config?: Config;
  /** Hz, of the audio that was analysed. Needed when the config has no `sampleRate`. */
  sampleRate?: number;
}

/** How the spectrum was made. */
export interface InverseStftOptions {
  /** The config that made the spectrum. */
  config?: Config;
  /** Samples in the clip that was analysed, after any resampling. Default: the fewest that give this many frames. */
  length?: number;
}

/** How the magnitudes were made, and how their phases are sought. */
export interface GriffinLimOptions extends InverseStftOptions {
  /** Rounds of the search, 0 to 10000. Default 32. */
  iterations?: number;
  /** 0 to 1. With 0 it is the algorithm of 1984. Default 0.99. */
  momentum?: number;
  /** Picks the first phases. The same seed gives the same samples. Default 0. */
  seed?: number;
}

export const originChecks: Record<keyof OriginOptions, Check> = { config: anything, sampleRate: checkRate };

export const inverseStftChecks: Record<keyof InverseStftOptions, Check> = {
  config: anything,
  length: integer(0, 2 ** 30),
};

export const griffinLimChecks: Record<keyof GriffinLimOptions, Check> = {
  ...inverseStftChecks,
  iterations: integer(0, 10000),
  momentum: number(0, 1),
  seed: integer(0, 2 ** 32 - 1),
};

export function notInvertible(message: string): never {
  throw new MelstreamError('not-invertible', message);
}

/** The config, at the rate at which the features were computed. */
export function resolveOrigin({ config = {}, sampleRate }: OriginOptions): ResolvedConfig {
  checkConfig(config, 'config');
  const rate = config.sampleRate ?? sampleRate;
  if (rate === undefined) {
    refuse('The config has no sampleRate, so the bands have no frequencies. Pass sampleRate: that of your audio.');
  }
  if (sampleRate !== undefined && sampleRate !== rate) {
    refuse(`sampleRate is ${sampleRate}, but the config resampled the audio to ${rate} Hz. Remove sampleRate.`);
  }
  return resolveConfig(config, rate);
}

/** The stages between samples and spectrum. They count in samples, so they hold at any rate. */
export type FramingConfig = Pick<ResolvedConfig, 'input' | 'stft' | 'padding'>;

export function resolveFraming(config: Config = {}): FramingConfig {
  checkConfig(config, 'config');
  const { input, stft, padding } = config;
  return resolveConfig({ input, stft, padding }, 48000);
}
