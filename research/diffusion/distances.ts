// A model that copies is too near to its training takes. One that collapses has too little spread.
import { mean, median } from '../../test/support/statistics.js';
import type { Example } from './spectrograms.js';

function rmsDistanceDb({ decibels: first }: Example, { decibels: second }: Example): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += (first[at]! - second[at]!) ** 2;
  return Math.sqrt(sum / first.length);
}

/** The median distance from an example to its nearest training take. */
export function nearestTakeDb(examples: Example[], training: Example[]): number {
  const nearest = (example: Example): number => Math.min(...training.map((take) => rmsDistanceDb(example, take)));
  return median(examples.map(nearest));
}

/** The mean distance between two examples of one digit. */
export function spreadDb(examples: Example[]): number {
  const distances = examples.flatMap((example, index) => {
    const partners = examples.slice(index + 1).filter(({ digit }) => digit === example.digit);
    return partners.map((partner) => rmsDistanceDb(example, partner));
  });
  return mean(distances);
}
