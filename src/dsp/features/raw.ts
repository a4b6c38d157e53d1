import type { Stage } from '../graph.js';
import { transform } from './spectrum.js';
import { waveform } from './waveform.js';

/** The real part of each bin, then the imaginary part of each. */
export const complexSpectrum: Stage = (graph) => {
  const { output, imaginary } = transform(graph, true);
  const values = new Float32Array(2 * output.length);
  graph.add({ op: 'copy', input: output, output: values });
  graph.add({ op: 'copy', input: imaginary!, output: values.subarray(output.length) });
  return { values };
};

/** Changes of sign per sample. */
export const zeroCrossingRate: Stage = (graph) => ({
  values: graph.add({ op: 'crossings', input: graph.need(waveform).values, output: new Float32Array(1) }).output,
});
