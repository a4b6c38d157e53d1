import { findOnsets, matchEvents } from '../../../../test/reference/music/scores.js';
import type { Task } from './task.js';

const TOLERANCE_SECONDS = 0.05;

export const onsets: Task = ({ samples, rate, reference }) => {
  const found = findOnsets(samples, rate);
  const expected = reference().map(([time]) => Number(time));
  const { fMeasure, precision, recall } = matchEvents(found, expected, TOLERANCE_SECONDS);
  return { scores: { F: fMeasure, precision, recall }, estimates: { csv: found.map((time) => [time]) } };
};
