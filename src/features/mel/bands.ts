import type { Signal, Stage } from '../../plan/graph.js';
import type { Row } from '../../plan/matrix.js';
import { binFrequencies, magnitude, power } from '../spectrum/plan.js';
import { melFilters } from './filterbank.js';
import type { MelSettings } from './options.js';
import { cornersHz } from './scale.js';

export const filters: Stage<Row[], MelSettings> = (graph) => melFilters(graph.config);

/** Each triangle's peak; or, for other filters, the bin of their largest weight. */
export const bandFrequencies: Stage<Float32Array, MelSettings> = (graph) => {
  const { mel } = graph.config;
  if (!mel.weights && !mel.bins) return Float32Array.from(cornersHz(mel).slice(1, -1));
  const binHz = graph.need(binFrequencies);
  const peakOf = ({ first, weights }: Row): number => binHz[first + weights.indexOf(Math.max(...weights))] ?? 0;
  return Float32Array.from(graph.need(filters), peakOf);
};

/** |X|^exponent */
export const melInput: Stage<Float32Array, MelSettings> = (graph) => {
  const { mel, stft } = graph.config;
  if (mel.exponent === 1) return graph.need(magnitude).values;
  const { values } = graph.need(power);
  if (mel.exponent === 2 && !stft.magnitudeOffset) return values;
  return graph.raise(values, mel.exponent / 2, { offset: stft.magnitudeOffset });
};

export const mel: Stage<Signal, MelSettings> = (graph) => ({
  values: graph.product(graph.need(filters), graph.need(melInput)),
  frequencies: graph.need(bandFrequencies),
});
