import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { filters, mel } from './bands.js';
import { compressedBands, logMel } from './log-mel.js';
import { mfcc } from './mfcc.js';
import type { MelSettings } from './options.js';
import { planWholeClip } from './whole-clip.js';

function delta(of: 'logMel' | 'mfcc', order: 1 | 2): Stage<Signal, MelSettings> {
  return (graph) => {
    const { values, frequencies } = graph.need({ logMel, mfcc }[of]);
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
    mfcc,
    logMelDelta: delta('logMel', 1),
    logMelDelta2: delta('logMel', 2),
    mfccDelta: delta('mfcc', 1),
    mfccDelta2: delta('mfcc', 2),
  },
  hidden: { compressedBands },
  describe: (graph: Graph<MelSettings>, signals) => ({
    clip: planWholeClip(graph.config, signals),
    emptyBands: emptyBands(graph),
  }),
};
