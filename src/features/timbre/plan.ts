import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import type { CepstrumSettings } from '../cepstrum/options.js';
import { cepstralRows } from '../cepstrum/rows.js';
import { compressBands } from '../mel/log-mel.js';
import { divide } from '../scaling/plan.js';
import { amplitudeSum } from '../shape/plan.js';
import { power } from '../spectrum/plan.js';

// The volume and the timbre of Kawaguchi and Kitamura (2023), equations 1 to 3.

export const AMPLITUDE_EPSILON = 2e-7;

/** Σ (|X| + ε) */
const totalAmplitude: Stage = (graph) => {
  const input = graph.need(amplitudeSum);
  const shift = Float32Array.of(AMPLITUDE_EPSILON * graph.need(power).values.length);
  return {
    values: graph.add({ op: 'affine', input, output: new Float32Array(1), scale: Float32Array.of(1), shift }).output,
  };
};

/** The MFCC of |X| / Σ|X|, from |X|² and Σ|X|. The divisor has no ε, which would let the volume back in. */
export function timbreOf(graph: Graph<CepstrumSettings>, squares: Float32Array, total: Float32Array): Float32Array {
  const { exponent } = graph.config.mel;
  const shares = divide(graph, squares, total, 2);
  const bands = compressBands(graph, exponent === 2 ? shares : graph.raise(shares, exponent / 2));
  return graph.product(cepstralRows(graph.config), bands);
}

const timbreMfcc: Stage<Signal, CepstrumSettings> = (graph) => ({
  values: timbreOf(graph, graph.need(power).values, graph.need(amplitudeSum)),
});

export const family: Family = {
  vectors: { timbreMfcc },
  scalars: { totalAmplitude },
};
