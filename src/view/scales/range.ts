import { type Check, rule } from '../../config/check.js';

/** Two numbers, of which the first is the lower. */
export type Range = readonly [min: number, max: number];

function isRange(value: unknown): boolean {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1];
}

export const checkRange: Check = rule('[min, max] with min below max', isRange);

export const checkRangeOrAuto: Check = rule(
  "'auto', or [min, max] with min below max",
  (value) => value === 'auto' || isRange(value),
);

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}
