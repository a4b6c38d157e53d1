import type { Graph } from '../../plan/graph.js';
import type { Statistics } from './options.js';

/** (x − mean) / deviation, as x · scale + shift. */
export function affineTerms(
  { mean = 0, deviation = 1 }: Statistics,
  width: number,
): { scale: Float32Array; shift: Float32Array } {
  const at = (values: number | readonly number[], column: number): number =>
    typeof values === 'number' ? values : values[column]!;
  return {
    scale: new Float32Array(width).map((_, column) => 1 / at(deviation, column)),
    shift: new Float32Array(width).map((_, column) => -at(mean, column) / at(deviation, column)),
  };
}

/** Applies stored statistics, if there are any. */
export function normalize(graph: Graph, input: Float32Array, statistics: Statistics | undefined): Float32Array {
  if (!statistics) return input;
  const output = new Float32Array(input.length);
  return graph.add({ op: 'affine', input, output, ...affineTerms(statistics, input.length) }).output;
}
