import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { bandFrequencies, filters, mel, melInput } from './bands.js';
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
  const filter = (input: Float32Array): Float32Array => graph.product(graph.need(filters), input);
  return graph.config.compression.beforeFilters ? filter(compress(graph, spectrum)) : compress(graph, filter(spectrum));
}

/** What `logMel` and `mfcc` both start from. */
export const compressedBands: Stage<Signal, MelSettings> = (graph) => ({
  values: graph.config.compression.beforeFilters
    ? compressBands(graph, graph.need(melInput))
    : compress(graph, graph.need(mel).values),
});

/** `logMel` before any stored statistics. */
export const logMelColumns: Stage<Signal, MelSettings> = (graph) => ({
  values: graph.need(compressedBands).values,
  unit: graph.config.compression.type === 'db' && !graph.config.normalize.logMel ? 'dB' : '',
  frequencies: graph.need(bandFrequencies),
});

export const logMel: Stage<Signal, MelSettings> = (graph) => {
  const columns = graph.need(logMelColumns);
  return { ...columns, values: normalize(graph, columns.values, graph.config.normalize.logMel) };
};
