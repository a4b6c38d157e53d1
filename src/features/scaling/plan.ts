/** Maxima and quotients. A plain log-mel needs neither, so they are no part of the engine. */
import type { Family } from '../../plan/family.js';
import type { Graph } from '../../plan/graph.js';
import type { DivideStep, NeighbourMaxStep } from './run.js';

/** For each value of an input that is never negative, the largest of the `width` around it. */
export function largestNearby(graph: Graph, input: Float32Array, width: number): Float32Array {
  const output = new Float32Array(input.length);
  return graph.add<NeighbourMaxStep>({ op: 'neighbourMax', input, output, width }).output;
}

/** The largest value of an input that is never negative. */
export function largest(graph: Graph, input: Float32Array): Float32Array {
  const output = new Float32Array(1);
  return graph.add<NeighbourMaxStep>({ op: 'neighbourMax', input, output, width: 2 * input.length }).output;
}

/** input / divisor^exponent, or zeros where the one value of `divisor` is 0. */
export function divide(graph: Graph, input: Float32Array, divisor: Float32Array, exponent = 1): Float32Array {
  const output = new Float32Array(input.length);
  return graph.add<DivideStep>({ op: 'divide', input, divisor, exponent, output }).output;
}

export const family: Family = {};
