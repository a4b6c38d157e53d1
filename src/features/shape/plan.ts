import type { Settings } from '../../config/resolve.js';
import type { Family } from '../../plan/family.js';
import type { Signal, Stage } from '../../plan/graph.js';
import { divide, largest } from '../scaling/plan.js';
import { binFrequencies, magnitude, power } from '../spectrum/plan.js';
import { waveform } from '../spectrum/waveform.js';
import type { ShapeConfig } from './options.js';
import type { CrossingsStep, FlatnessStep, FluxStep, MomentsStep, RolloffStep } from './run.js';

/** librosa's floor under the power of a bin. */
const FLATNESS_FLOOR = 1e-10;

/** |X| without `stft.magnitudeOffset`, which would make the shape of a spectrum depend on its volume. */
export const amplitudes: Stage<Float32Array> = (graph) =>
  graph.config.stft.magnitudeOffset ? graph.raise(graph.need(power).values, 0.5) : graph.need(magnitude).values;

/** Σ|X| */
export const amplitudeSum: Stage<Float32Array> = (graph) => graph.sum(graph.need(amplitudes));

/** Σ f·|X| / Σ|X| */
const spectralCentroid: Stage = (graph) => ({
  values: divide(graph, graph.dot(graph.need(amplitudes), graph.need(binFrequencies)), graph.need(amplitudeSum)),
  unit: 'Hz',
});

/** The spectrum as a distribution over frequency. */
const distribution: Stage<Record<'input' | 'frequencies' | 'total', Float32Array>> = (graph) => ({
  input: graph.need(amplitudes),
  frequencies: graph.need(binFrequencies),
  total: graph.need(amplitudeSum),
});

const moments: Stage<Float32Array> = (graph) => {
  const centroid = graph.need(spectralCentroid).values;
  return graph.add<MomentsStep>({ op: 'moments', ...graph.need(distribution), centroid, output: new Float32Array(3) })
    .output;
};

const spectralSpread: Stage = (graph) => ({ values: graph.need(moments).subarray(0, 1), unit: 'Hz' });
const spectralSkewness: Stage = (graph) => ({ values: graph.need(moments).subarray(1, 2) });
const spectralKurtosis: Stage = (graph) => ({ values: graph.need(moments).subarray(2) });

/** The slope of the least-squares line through |X| / Σ|X|. */
const spectralSlope: Stage = (graph) => {
  const { input, frequencies, total } = graph.need(distribution);
  const meanHz = frequencies.at(-1)! / 2;
  const squares = frequencies.reduce((sum, hz) => sum + (hz - meanHz) ** 2, 0);
  const weights = frequencies.map((hz) => (hz - meanHz) / squares);
  return { values: divide(graph, graph.dot(input, weights), total), unit: '1/Hz' };
};

const spectralRolloff: Stage<Signal, Settings & ShapeConfig> = (graph) => {
  const { fraction = 0.85 } = graph.config.rolloff ?? {};
  const { output } = graph.add<RolloffStep>({
    op: 'rolloff',
    ...graph.need(distribution),
    fraction,
    output: new Float32Array(1),
  });
  return { values: output, unit: 'Hz' };
};

/** The geometric mean of the power over its arithmetic mean. */
const spectralFlatness: Stage = (graph) => {
  const input = graph.need(power).values;
  const logs = new Float32Array(input.length);
  const floor = FLATNESS_FLOOR;
  graph.add({ op: 'log', input, output: logs, offset: 0, floor, gain: 1, bias: 0 });
  return {
    values: graph.add<FlatnessStep>({ op: 'flatness', input, logs, floor, output: new Float32Array(1) }).output,
  };
};

/** The largest |X| over their root mean square. */
const spectralCrest: Stage = (graph) => {
  const { values } = graph.need(power);
  const share = divide(graph, largest(graph, values), graph.sum(values));
  return { values: graph.raise(share, 0.5, { gain: Math.sqrt(values.length) }) };
};

/** Σ max(0, |X| − |X| of the frame before) */
const spectralFlux: Stage = (graph) => {
  const input = graph.need(amplitudes);
  const previous = new Float32Array(input.length);
  return { values: graph.add<FluxStep>({ op: 'flux', input, previous, output: new Float32Array(1) }).output };
};

/** Changes of sign per sample. */
const zeroCrossingRate: Stage = (graph) => {
  const input = graph.need(waveform).values;
  return { values: graph.add<CrossingsStep>({ op: 'crossings', input, output: new Float32Array(1) }).output };
};

export const family: Family = {
  scalars: {
    zeroCrossingRate,
    spectralCentroid,
    spectralSpread,
    spectralSkewness,
    spectralKurtosis,
    spectralSlope,
    spectralRolloff,
    spectralFlatness,
    spectralCrest,
    spectralFlux,
  },
};
