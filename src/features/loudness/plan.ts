import type { Family } from '../../plan/family.js';
import type { Stage } from '../../plan/graph.js';
import type { Row } from '../../plan/matrix.js';
import { divide, largest } from '../scaling/plan.js';
import { amplitudes } from '../shape/plan.js';
import { binFrequencies } from '../spectrum/plan.js';

const BANDS = 24;
const LOUDNESS_EXPONENT = 0.23;

const toBark = (hz: number): number => 13 * Math.atan(hz / 1315.8) + 3.5 * Math.atan((hz / 7518) ** 2);

/** The formula has no closed inverse, so this finds the answer bit by bit. */
function toHz(bark: number): number {
  let hz = 0;
  for (let step = 2 ** 16; step > 0.01; step /= 2) if (toBark(hz + step) < bark) hz += step;
  return hz;
}

/** (Σ|X|)^0.23 in bands of equal width in Bark. They are Meyda's, so they end two bins short of the top. */
const specificLoudness: Stage = (graph) => {
  const binHz = graph.need(binFrequencies);
  const top = binHz.length - 2;
  const bandBarks = toBark(binHz[top]!) / BANDS;
  const rows = Array.from({ length: BANDS }, (): Row => ({ first: 0, weights: [] }));
  for (let bin = 0; bin < top; bin++) {
    const row = rows[Math.floor(toBark(binHz[bin]!) / bandBarks)]!;
    row.first = bin + 1 - row.weights.push(1);
  }
  return {
    values: graph.raise(graph.product(rows, graph.need(amplitudes)), LOUDNESS_EXPONENT),
    frequencies: Float32Array.from(rows, (_, band) => toHz((band + 0.5) * bandBarks)),
  };
};

const loudness: Stage = (graph) => ({ values: graph.sum(graph.need(specificLoudness).values) });

/** Zwicker's 0.11·Σ z·g(z)·N(z) / ΣN, where g(z) stresses the bands above the 15th. */
const perceptualSharpness: Stage = (graph) => {
  const { values } = graph.need(specificLoudness);
  const weights = values.map((_, band) => 0.11 * (band + 1) * (band < 15 ? 1 : 0.066 * Math.exp(0.171 * (band + 1))));
  return { values: divide(graph, graph.dot(values, weights), graph.need(loudness).values) };
};

/** ((ΣN − max N) / ΣN)² */
const perceptualSpread: Stage = (graph) => {
  const total = graph.need(loudness).values;
  const input = largest(graph, graph.need(specificLoudness).values);
  const rest = graph.add({
    op: 'affine',
    input,
    output: new Float32Array(1),
    scale: Float32Array.of(-1),
    shift: total,
  });
  const share = divide(graph, rest.output, total);
  return { values: graph.dot(share, share) };
};

export const family: Family = {
  vectors: { specificLoudness },
  scalars: { loudness, perceptualSharpness, perceptualSpread },
};
