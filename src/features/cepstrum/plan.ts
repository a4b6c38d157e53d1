import type { Family } from '../../plan/family.js';
import type { Stage } from '../../plan/graph.js';
import { logEnergy } from '../log-energy/plan.js';
import { compressedBands } from '../mel/log-mel.js';
import { deltaOf } from '../mel/plan.js';
import { affineTerms, normalize } from '../mel/statistics.js';
import type { CepstralMap, Cepstrum } from '../mel/whole-clip.js';
import type { CepstrumSettings } from './options.js';
import { cepstralRows, energyColumn } from './rows.js';

function cepstralMap(config: CepstrumSettings): CepstralMap {
  const rows = cepstralRows(config);
  const { scale, shift } = affineTerms(config.normalize.mfcc ?? {}, rows.length);
  const responses = Array.from({ length: config.mel.bands }, (_, band) =>
    Float64Array.from(rows, (row, column) =>
      column === energyColumn(config) ? 0 : row.weights[band]! * scale[column]!,
    ),
  );
  return { responses, shift, energyColumn: energyColumn(config) };
}

const mfcc: Stage<Cepstrum, CepstrumSettings> = (graph) => {
  const { config } = graph;
  const output = graph.product(cepstralRows(config), graph.need(compressedBands).values);
  const column = energyColumn(config);
  if (column >= 0) graph.add({ op: 'copy', input: graph.need(logEnergy), output: output.subarray(column) });
  return { values: normalize(graph, output, config.normalize.mfcc), map: () => cepstralMap(config) };
};

export const family: Family = {
  vectors: { mfcc, mfccDelta: deltaOf('mfcc', mfcc, 1), mfccDelta2: deltaOf('mfcc', mfcc, 2) },
};
