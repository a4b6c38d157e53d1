import { addReview, warn } from '../config/advice.js';
import { type Check, fields, oneOf, refuse, rule } from '../config/check.js';
import { inputScale } from '../config/limits.js';
import type { Config } from '../features/index.js';
import type { MelOptions } from '../features/mel/options.js';
import { cornersHz } from '../features/mel/scale.js';

/** What every preset takes beside its reference's own arguments. */
export interface CommonArguments {
  /** Multiplies the samples, which come in ±1: 32768 if training read 16-bit integers. Default 1. */
  input_scale?: number;
  /** Resamples as `librosa.load` does. Default: with melstream's own filter. */
  res_type?: 'soxr_hq';
  /** Resamples as torchaudio's `Resample` does with its defaults. Default: with melstream's own filter. */
  resampling_method?: 'sinc_interp_hann';
}

export const commonChecks: Record<keyof CommonArguments, Check> = {
  input_scale: inputScale,
  res_type: oneOf('soxr_hq'),
  resampling_method: oneOf('sinc_interp_hann'),
};

export const FLOAT32_EPSILON = 2 ** -23;

/** Also takes Python's `None`. */
export function orNone(check: Check): Check {
  return (value, path) => {
    if (value !== null) check(value, path);
  };
}

/** An argument of which only one value can be honoured. */
export function only(value: unknown, reason: string): Check {
  return rule(`${JSON.stringify(value)}: ${reason}`, (given) => given === value);
}

export function checkArguments<T extends CommonArguments>(
  given: T,
  checks: Record<Exclude<keyof T & string, keyof CommonArguments>, Check>,
  required: readonly string[] = [],
): void {
  fields<Record<string, unknown>>({ ...checks, ...commonChecks }, required)(given, '');
}

/** Refuses unless `value` ≤ `limit`; each comes with its name. */
export function checkAtMost(name: string, value: number, limitName: string, limit: number): void {
  if (value > limit) refuse(`${name} (${value}) exceeds ${limitName} (${limit}). Lower it.`);
}

export function below(name: string, value: number, limitName: string, limit: number): void {
  if (value >= limit) refuse(`${name} (${value}) is not below ${limitName} (${limit}). Lower it.`);
}

/** Refuses a window given as weights, unless there are `size` of them. */
export function checkWeights(name: string, window: unknown, size: number): void {
  if (Array.isArray(window) && window.length !== size) refuse(`${name} has ${window.length} weights. Give ${size}.`);
}

/** Evenly spaced bands. librosa and torchaudio let them run past half the rate, which takes explicit corners here. */
export function melBands(
  range: Required<Pick<MelOptions, 'bands' | 'minHz' | 'maxHz' | 'scale'>>,
  sampleRate: number,
  minName: string,
  maxName: string,
): MelOptions & { bands: number } {
  below(minName, range.minHz, maxName, range.maxHz);
  return range.maxHz <= sampleRate / 2
    ? range
    : { bands: range.bands, scale: range.scale, cornersHz: cornersHz(range) };
}

/** Python's `round`, which takes a half to the even side. */
export function roundToEven(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

/**
 * Warns if a call that a preset cannot tell from another may be the other. `uses` says which features are asked for.
 */
export type Doubt = (uses: (feature: string) => boolean, config: Config) => void;

/** Adds the common arguments, and makes plain JSON: no `undefined` field, and no array shared with the caller. */
export function finish(args: CommonArguments, draft: Config, doubt?: Doubt): Config {
  const { res_type, resampling_method } = args;
  if (res_type && resampling_method) refuse('res_type and resampling_method name two resamplers. Remove one.');
  const resampler = res_type ? 'soxrHq' : resampling_method && 'torchaudio';
  const input = { ...draft.input, scale: args.input_scale ?? draft.input?.scale };
  const config: Config = JSON.parse(JSON.stringify({ ...draft, resampler, input }));
  addReview(config, (used: Config, features) => {
    const uses = (feature: string): boolean => features.some((name) => name.startsWith(feature));
    warnOfDroppedFloor('logMelRange', draft, used, uses('logMel'));
    warnOfDroppedFloor('mfccRange', draft, used, uses('mfcc'));
    doubt?.(uses, used);
  });
  return config;
}

/** `{ ...preset, wholeClip: { … } }` replaces the whole section. An empty one, or a key set to undefined, is meant. */
function warnOfDroppedFloor(key: 'logMelRange' | 'mfccRange', preset: Config, used: Config, matters: boolean): void {
  const keys = Object.keys(used.wholeClip ?? {});
  const range = preset.wholeClip?.[key];
  if (!matters || range === undefined || keys.length === 0 || keys.includes(key)) return;
  warn(
    `Your wholeClip drops the preset's floor. Add ${key}: ${range} to keep it, or ${key}: undefined if you mean that.`,
  );
}
