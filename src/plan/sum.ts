import type { Graph } from './graph.js';

/** Σ input */
export function sum(graph: Graph, input: Float32Array): Float32Array {
  return graph.dot(input, new Float32Array(input.length).fill(1));
}
