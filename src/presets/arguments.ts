import { type Check, fields, refuse, rule } from '../config/check.js';
import { inputScale } from '../config/limits.js';
import type { Config } from '../features/index.js';
import type { MelOptions } from '../features/mel/options.js';
import { cornersHz } from '../features/mel/scale.js';

/** What every preset takes beside its reference's own arguments. */
export interface ScaledInput {
  /** Multiplies the samples, which come in ±1: 32768 if training read 16-bit integers. Default 1. */
  input_scale?: number;
}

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

export function checkArguments<T extends ScaledInput>(
  given: T,
  checks: Record<Exclude<keyof T & string, 'input_scale'>, Check>,
  required: readonly string[] = [],
): void {
  fields<Record<string, unknown>>({ ...checks, input_scale: inputScale }, required)(given, '');
}

/** Refuses unless `value` ≤ `limit`; each comes with its name. */
export function atMost(name: string, value: number, limitName: string, limit: number): void {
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

/** A copy that is plain JSON: no `undefined` field, and no array shared with the caller. */
export function plain(config: Config): Config {
  return JSON.parse(JSON.stringify(config));
}
