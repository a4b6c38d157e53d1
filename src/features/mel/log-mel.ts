import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { productStep } from '../../plan/matrix.js';
import { bandFrequencies, filters, mel, melInput } from './bands.js';
import { logEnergy } from './log-energy.js';
import { type MelSettings, SMALLEST_FLOOR } from './options.js';
import { normalize } from './statistics.js';

/** Each logarithm as a multiple of the natural one. */
export const LOG_GAINS: Record<'ln' | 'log10' | 'db', number> = { ln: 1, log10: Math.LOG10E, db: 10 * Math.LOG10E };

function compress(graph: Graph<MelSettings>, input: Float32Array): Float32Array {
  const { type, exponent, offset, floor, floorOnlyZeros, gain, bias } = graph.config.compression;
  const vector = (): Float32Array => new Float32Array(input.length);
  const curve = { input, output: vector(), offset, floor, gain, bias };
  if (floorOnlyZeros) {
    curve.input = graph.add({ op: 'replaceZeros', input, value: floor, output: vector() }).output;
    curve.floor = SMALLEST_FLOOR;
  }
  graph.add(
    type === 'power' ? { op: 'power', ...curve, exponent } : { op: 'log', ...curve, gain: gain * LOG_GAINS[type] },
  );
  return curve.output;
}

/** Takes a spectrum through the filters and the compression, in the config's order. */
export function compressBands(graph: Graph<MelSettings>, spectrum: Float32Array): Float32Array {
  const filter = (input: Float32Array): Float32Array => graph.add(productStep(graph.need(filters), input)).output;
  return graph.config.compression.beforeFilters ? filter(compress(graph, spectrum)) : compress(graph, filter(spectrum));
}

/** What `logMel` and `mfcc` both start from. */
export const compressedBands: Stage<Signal, MelSettings> = (graph) => ({
  values: graph.config.compression.beforeFilters
    ? compressBands(graph, graph.need(melInput))
    : compress(graph, graph.need(mel).values),
});

export const logMel: Stage<Signal, MelSettings> = (graph) => {
  const { compression, normalize: stored } = graph.config;
  const { inLogMel } = graph.config.logEnergy;
  const bands = graph.need(compressedBands).values;
  if (inLogMel === 'none') {
    const unit = compression.type === 'db' && !stored.logMel ? 'dB' : '';
    return { values: normalize(graph, bands, stored.logMel), unit, frequencies: graph.need(bandFrequencies) };
  }
  const joined = new Float32Array(bands.length + 1);
  const [energyAt, bandsAt] = inLogMel === 'first' ? [0, 1] : [bands.length, 0];
  graph.add({ op: 'copy', input: graph.need(logEnergy), output: joined.subarray(energyAt) });
  graph.add({ op: 'copy', input: bands, output: joined.subarray(bandsAt) });
  return { values: normalize(graph, joined, stored.logMel) };
};
