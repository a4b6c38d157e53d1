// Kicks have no recordings of their own. kicks/HALF/PIECE.csv fits each SOURCE-PIECE of onsets/HALF and beats/HALF.

import { existsSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { findHits, matchOnsets } from '../../../../test/reference/music/scores.js';
import { listRecordings } from './excerpts.js';
import type { Task } from './task.js';

/** The recordings that a half of kicks/ has times for, each with the path of those times without their ending. */
export function listKickRecordings(halfFolder: string): { path: string; referenceStem: string }[] {
  const { dir, base: half } = parse(halfFolder);
  return ['onsets', 'beats']
    .flatMap((task) => listRecordings(join(dirname(dir), task, half)))
    .map((path) => ({ path, referenceStem: join(halfFolder, parse(path).name.replace(/^[^-]*-/, '')) }))
    .filter(({ referenceStem }) => existsSync(`${referenceStem}.csv`));
}

/** The first of the default bands of `bandOnsets`. */
export const kicks: Task = ({ samples, rate, reference }) => {
  const [found] = findHits(samples, rate);
  const expected = reference().map(([time]) => Number(time));
  const { fMeasure, precision, recall } = matchOnsets(found, expected);
  return { scores: { F: fMeasure, precision, recall }, estimates: { csv: found.map((time) => [time]) } };
};
