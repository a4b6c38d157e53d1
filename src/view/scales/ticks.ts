import { noteName } from '../../features/harmony/names.js';

const MIDDLE_C = 60;
const KEYS = 24;
export const NO_KEY = -1;

export interface Tick {
  /** From 0 at the axis's low end to 1 at its high end. */
  position: number;
  label: string;
}

/** The least of 1, 2, 5, 10, 20… (or 0.5, 0.2…) that is at least `step`. */
export function roundStep(step: number): number {
  const decade = 10 ** Math.floor(Math.log10(step));
  return decade * ([1, 2, 5].find((multiple) => multiple * decade >= step) ?? 10);
}

/** Round numbers from `min` to `max`, at least `leastStep` apart. */
export function roundNumbers(min: number, max: number, leastStep: number): number[] {
  const step = roundStep(leastStep);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Keeps each tick that lies on the axis and is `spacing` away from those before it in the list. */
export function thinOut(ticks: readonly Tick[], spacing: number): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    const isClear = kept.every(({ position }) => Math.abs(position - tick.position) >= spacing);
    if (isClear && tick.position >= 0 && tick.position <= 1) kept.push(tick);
  }
  return kept;
}

export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e5);
  return (isPlain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}

/** The key that labels are spelled in, given a source's `key`. It may lack that, or have its own of the same name. */
export function toKey(value: unknown): number {
  const isKey = typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < KEYS;
  return isKey ? value : NO_KEY;
}

/** Of a MIDI number: 69 is A4. */
export function noteLabel(note: number, key: number): string {
  return noteName(note, { key }).replace('#', '♯').replace('b', '♭');
}

export function pitchClassLabel(pitchClass: number, key: number): string {
  return noteLabel(MIDDLE_C + pitchClass, key).slice(0, -1);
}
