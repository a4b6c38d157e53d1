import { SMALLEST_SAMPLE } from '../../../engine/limits.js';
import { END, FRESH, type Level } from '../../halving/run.js';

/** Takes from a level's fresh samples whatever repeats at the period of the mains: a notch on each harmonic. */
export interface HumStep {
  op: 'removeHum';
  level: Level;
  /** The hum as it has been estimated over the last period: a ring, one longer than that period's whole samples. */
  ring: Float32Array;
  oldest: Int32Array;
  /** The rest of the period, in samples. */
  fraction: number;
  /** The share of what is left in a sample that is added to the estimate. */
  learning: number;
}

export function removeHum({ level, ring, oldest, fraction, learning }: HumStep): void {
  const { samples, marks } = level;
  let place = oldest[0]!;
  for (let at = marks[FRESH]!; at < marks[END]!; at++) {
    const next = place + 1 < ring.length ? place + 1 : 0;
    const hum = fraction * ring[place]! + (1 - fraction) * ring[next]!;
    const rest = samples[at]! - hum;
    const estimate = hum + learning * rest;
    samples[at] = rest;
    ring[place] = Math.abs(estimate) < SMALLEST_SAMPLE ? 0 : estimate;
    place = next;
  }
  oldest[0] = place;
}
