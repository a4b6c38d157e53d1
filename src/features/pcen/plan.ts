import type { Family } from '../../plan/family.js';
import type { Signal, Stage } from '../../plan/graph.js';
import { mel } from '../mel/bands.js';
import { largestNearby } from '../scaling/plan.js';
import type { PcenSettings } from './options.js';
import type { PcenStep } from './run.js';

/** Per-channel energy normalisation (Wang et al., 2017): (E / (ε + M)^α + δ)^r − δ^r. */
const pcen: Stage<Signal, PcenSettings> = (graph) => {
  const { smoothing, initial, maxBands, scale, gain, bias, power, epsilon } = graph.config.pcen;
  const { values: input, frequencies } = graph.need(mel);
  const vector = (): Float32Array => new Float32Array(input.length);
  const smoother = vector();
  if (typeof initial === 'number') smoother.fill(initial);
  else if (initial !== 'firstFrame') smoother.set(initial);
  const { output } = graph.add<PcenStep>({
    op: 'pcen',
    input,
    tracked: maxBands > 1 ? largestNearby(graph, input, maxBands) : input,
    output: vector(),
    smoother,
    smoothing: Float32Array.of(initial === 'firstFrame' ? 1 : smoothing, smoothing),
    scale,
    gain,
    bias,
    power,
    epsilon,
  });
  return { values: output, frequencies };
};

export const family: Family = {
  vectors: { pcen },
};
