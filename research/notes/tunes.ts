// Melodies to learn from. Unlike those that are scored, they have no grid of lengths that a network could count on.

import type { PlayedNote } from '../parity/music/notes/melodies.js';
import type { Chance } from './chance.js';

const INTERVALS = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 7, 8, 9, 10, 12, 12];
const WIDE_LEAP_SHARE = 0.02;
const LONG_NOTE_SHARE = 0.04;
const REST_SHARE = 0.12;
/** A run is a few notes at the player's greatest speed: a scale or a trill. */
const RUN_SHARE = 0.03;

export interface Range {
  lowest: number;
  highest: number;
}

/** Its steps, in semitones. */
function drawRun({ between, happens, pick }: Chance): number[] {
  const length = Math.round(between(3, 9));
  const direction = pick([-1, 1]);
  const trill = happens(0.5) ? pick([1, 2]) : undefined;
  return Array.from({ length }, (_, index) => direction * (trill ? trill * (-1) ** index : pick([1, 2, 2])));
}

export function improvise({ lowest, highest }: Range, seconds: number, shortest: number, dice: Chance): PlayedNote[] {
  const { between, scaled, happens, pick } = dice;
  const quickest = scaled(shortest, 0.22);
  const legatoShare = between(0.2, 0.9);
  const loudnessSpread = between(0.1, 0.45);
  const melody: PlayedNote[] = [];
  let run: number[] = [];
  let note = Math.round(between(lowest, highest));
  for (let start = happens(0.2) ? 0 : between(0.1, 0.6); start < seconds; ) {
    if (run.length === 0 && happens(RUN_SHARE)) run = drawRun(dice);
    const isInRun = run.length > 0;
    const step =
      run.shift() ?? (happens(WIDE_LEAP_SHARE) ? Math.round(between(11, 20)) : pick(INTERVALS)) * pick([-1, 1]);
    const next = [note + step, note - step, note].find((choice) => choice >= lowest && choice <= highest);
    const usualLength = happens(LONG_NOTE_SHARE) ? between(1, 3) : scaled(quickest, 4.5 * quickest);
    const length = isInRun ? shortest * between(1, 1.4) : usualLength;
    const isLegato = next !== note && (isInRun || happens(legatoShare));
    const gap = isLegato ? 0 : Math.min(scaled(0.025, 0.12), length / 2);
    melody.push({ start, end: start + length - gap, note, velocity: 0.9 - loudnessSpread * between(0, 1) });
    start += length + (!isInRun && happens(REST_SHARE) ? scaled(0.1, 0.9) : 0);
    note = next;
  }
  return melody;
}
