import type { Graph } from './graph.js';

/** Σ input */
export function sum(graph: Graph, input: Float32Array): Float32Array {
  return graph.dot(input, new Float32Array(input.length).fill(1));
}

/** The largest value of an input that is never negative. */
export function largest(graph: Graph, input: Float32Array): Float32Array {
  return graph.add({ op: 'neighbourMax', input, output: new Float32Array(1), width: 2 * input.length }).output;
}

/** input / divisor^exponent, or zeros where the one value of `divisor` is 0. */
export function divide(graph: Graph, input: Float32Array, divisor: Float32Array, exponent = 1): Float32Array {
  return graph.add({ op: 'divide', input, divisor, exponent, output: new Float32Array(input.length) }).output;
}
