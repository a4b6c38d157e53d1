import type { Signal, Stage } from '../../plan/graph.js';
import { productStep } from '../../plan/matrix.js';
import { cepstralRows } from './cepstrum.js';
import { logEnergy } from './log-energy.js';
import { compressedBands } from './log-mel.js';
import type { MelSettings } from './options.js';
import { normalize } from './statistics.js';

/** The column of `mfcc` that holds the log energy, or −1. */
export function energyColumn({ logEnergy, mfcc }: MelSettings): number {
  if (!logEnergy.inMfcc) return -1;
  return mfcc.c0 === 'first' ? 0 : mfcc.count - 1;
}

export const mfcc: Stage<Signal, MelSettings> = (graph) => {
  const { config } = graph;
  const { output } = graph.add(productStep(cepstralRows(config), graph.need(compressedBands).values));
  const column = energyColumn(config);
  if (column >= 0) graph.add({ op: 'copy', input: graph.need(logEnergy), output: output.subarray(column) });
  return { values: normalize(graph, output, config.normalize.mfcc) };
};
