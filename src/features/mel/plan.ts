import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { filters, mel } from './bands.js';
import { compressedBands, logMel } from './log-mel.js';
import type { MelSettings } from './options.js';
import { planWholeClip } from './whole-clip.js';

/** A delta of the feature with the name `of`, which `source` computes. */
export function deltaOf<S extends MelSettings>(of: string, source: Stage<Signal, S>, order: 1 | 2): Stage<Signal, S> {
  return (graph) => {
    const { values, frequencies } = graph.need(source);
    return { values: new Float32Array(values.length), frequencies, derivative: { of, order } };
  };
}

/** The bands that hold no FFT bin. */
function emptyBands(graph: Graph<MelSettings>): number[] {
  const rows = graph.find(filters) ?? [];
  return rows.flatMap((row, band) => (row.weights.length > 0 ? [] : [band]));
}

export const family: Family = {
  vectors: {
    mel,
    logMel,
    logMelDelta: deltaOf('logMel', logMel, 1),
    logMelDelta2: deltaOf('logMel', logMel, 2),
  },
  hidden: { compressedBands },
  describe: (graph: Graph<MelSettings>, signals) => ({
    clip: planWholeClip(graph.config, signals),
    emptyBands: emptyBands(graph),
  }),
};
