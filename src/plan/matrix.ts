import type { ProductStep } from '../engine/steps.js';

/** A matrix row that is zero but for one run of columns. */
export interface Row {
  first: number;
  weights: number[];
}

/** The step for output = rows · input. */
export function productStep(
  rows: readonly Row[],
  input: Float32Array,
  output: Float32Array = new Float32Array(rows.length),
): ProductStep {
  const roundUp = (count: number): number => Math.ceil(count / 4) * 4;
  const groups: number[] = [];
  const weights: number[] = [];
  for (let top = 0; top < rows.length; top += 4) {
    const group = [0, 1, 2, 3].map((lane) => rows[top + lane] ?? { first: 0, weights: [] });
    const length = roundUp(Math.max(1, ...group.map((row) => row.weights.length)));
    // A padded run that would pass the end of the input starts earlier instead.
    const firsts = group.map((row) => Math.min(row.first, roundUp(input.length) - length));
    groups.push(length, ...firsts);
    for (let at = 0; at < 4 * length; at++) {
      const lane = (at >> 2) & 3;
      const column = firsts[lane]! + 4 * (at >> 4) + (at & 3);
      weights.push(group[lane]!.weights[column - group[lane]!.first] ?? 0);
    }
  }
  const isDense = rows.every((row) => row.first === 0 && row.weights.length === input.length);
  return {
    op: 'product',
    input,
    output,
    groups: Int32Array.from(groups),
    weights: Float32Array.from(weights),
    isDense,
  };
}
