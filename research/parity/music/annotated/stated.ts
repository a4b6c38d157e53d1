import { mean } from '../../../../test/support/statistics.js';
import { checkBound } from '../../../bounds.js';
import type { Outcome } from './task.js';

const STATED_RATE = 48000;

/** The manual's means over both halves: for each task, the source, its number of excerpts, the column and the mean. */
const STATED: Record<string, [string, number, string, number][]> = {
  pitch: [
    ['note', 101, 'raw accuracy', 0.998],
    ['mdbvoice', 12, 'overall', 0.882],
    ['vocadito', 2, 'overall', 0.973],
    ['stemsynth', 1, 'overall', 0.985],
  ],
  onsets: [
    ['mdbdrums', 13, 'F', 0.972],
    ['msx', 16, 'F', 0.962],
    ['asap', 12, 'F', 0.949],
    ['guitarset', 2, 'F', 0.749],
    ['vocadito', 2, 'F', 0.636],
  ],
  kicks: [
    ['mdbdrums', 13, 'F', 0.986],
    ['mdb', 13, 'F', 0.915],
  ],
  beats: [
    ['mdb', 13, 'F', 0.987],
    ['fof', 8, 'F', 0.807],
    ['msx', 20, 'F', 0.767],
    ['asap', 8, 'F', 0.464],
  ],
  keys: [
    ['asap', 24, 'key, weighted', 0.921],
    ['folk', 14, 'key, weighted', 1],
    ['folk', 14, 'chords', 0.86],
    ['song', 6, 'key, weighted', 1],
  ],
};

/** Holds each of the manual's sets to its figure there. A part of a set, or another rate, has no such figure. */
export function checkStatedMeans(task: string, rate: number, outcomesOf: (source: string) => Outcome[]): void {
  for (const [source, excerpts, column, stated] of STATED[task] ?? []) {
    const scores = outcomesOf(source).map(({ scores }) => scores[column]);
    const label = `${task} of ${source}, mean ${column}`;
    if (scores.length === excerpts && rate === STATED_RATE) {
      // The manual rounds to three places.
      checkBound(label, Number(mean(scores).toFixed(3)), { atLeast: stated });
    } else {
      console.log(`       ${label}: not checked, as its bound is for all ${excerpts} excerpts at ${STATED_RATE} Hz`);
    }
  }
}
