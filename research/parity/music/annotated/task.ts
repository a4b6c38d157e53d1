import type { Excerpt, Rows } from './excerpts.js';

export interface Outcome {
  /** A column of the table for each. NaN leaves the excerpt out of that column's mean. */
  scores: Record<string, number>;
  /** What was found, in the form of the references, by the file's ending: 'csv', 'tempo.csv'. */
  estimates: Record<string, (Rows[number] | number[])[]>;
}

/** Analyses one excerpt and scores the result against its references. */
export type Task = (excerpt: Excerpt) => Outcome;
