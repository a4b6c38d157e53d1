import { type Check, fields, integer, listOf, number, refuse, rule } from '../check.js';
import type { Config } from '../types.js';

/** What every preset takes beside its reference's own arguments. */
export interface ScaledInput {
  /** Multiplies the samples, which come in ±1: 32768 if training read 16-bit integers. Default 1. */
  input_scale?: number;
}

export const fftSize: Check = integer(16, 32768);
export const windowSize: Check = integer(1, 32768);
export const hopSize: Check = integer(1, 2 ** 20);
export const bandCount: Check = integer(1, 1024);
export const hertz: Check = number(0, 192000);
export const amount: Check = number(0, 1e12);
export const fraction: Check = number(0, 1);
export const exponent: Check = number(0.1, 4);
export const logFloor: Check = number(1e-30, 1e12);
export const weights: Check = listOf(number(-100, 100), 1, 32768);
export const deltaWidth: Check = rule(
  'an odd number from 3 to 99',
  (n) => typeof n === 'number' && n % 2 === 1 && n >= 3 && n <= 99,
);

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
): void {
  fields<Record<string, unknown>>({ ...checks, input_scale: number(1e-6, 2 ** 32) })(given, '');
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

/** A copy that is plain JSON: no `undefined` field, and no array shared with the caller. */
export function plain(config: Config): Config {
  return JSON.parse(JSON.stringify(config));
}
