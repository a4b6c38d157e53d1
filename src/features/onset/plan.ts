import type { Settings } from '../../config/resolve.js';
import type { Family } from '../../plan/family.js';
import type { Signal, Stage } from '../../plan/graph.js';
import { productStep } from '../../plan/matrix.js';
import { largest } from '../../plan/reduce.js';
import { scaledWindow } from '../../plan/window.js';
import { melFilters } from '../mel/filterbank.js';
import { LOG_GAINS } from '../mel/log-mel.js';
import { resolveMel } from '../mel/options.js';
import { power } from '../spectrum/plan.js';
import type { OnsetConfig } from './options.js';
import type { RiseStep, TriggerStep } from './run.js';

// A logarithmic flux. As in SuperFlux (Böck and Widmer, 2013), a band must rise above its neighbours' past as well
// as its own, which vibrato does not do.

const BANDS = 96;
const TOP_HZ = 11025;
/** The mean square of the white noise that counts as silence: −90 dB of full scale. */
const SILENCE = 1e-9;
const RANGE_DB = 50;
const LEVEL_SECONDS = 0.02;
const STRENGTH_SECONDS = 0.07;
const STRENGTH_RATIO = 1.5;

/** The weight of a new frame in a mean that forgets with this time constant. */
function smoothingFor(seconds: number, { stft, sampleRate }: Settings): number {
  return 1 - Math.exp(-stft.hopSize / sampleRate / seconds);
}

/** dB above silence. The bands are not the config's, so that a threshold means the same under any preset. */
const bandLevels: Stage<Float32Array> = (graph) => {
  const { sampleRate, stft, input } = graph.config;
  const mel = { bands: BANDS, maxHz: Math.min(TOP_HZ, sampleRate / 2), norm: 1 };
  const rows = melFilters({ sampleRate, stft, mel: resolveMel(mel, sampleRate, stft.fftSize) });
  const bands = graph.add(productStep(rows, graph.need(power).values)).output;
  const floor = scaledWindow(stft).reduce((sum, weight) => sum + SILENCE * (input.scale * weight) ** 2, 1e-37);
  const gain = LOG_GAINS.db;
  const curve = { offset: 0, floor, gain, bias: -gain * Math.log(floor) };
  return graph.add({ op: 'log', input: bands, output: new Float32Array(BANDS), ...curve }).output;
};

export const onsetStrength: Stage = (graph) => {
  const levels = graph.need(bandLevels);
  const { output } = graph.add<RiseStep>({
    op: 'rise',
    levels,
    nearby: graph.add({ op: 'neighbourMax', input: levels, output: new Float32Array(BANDS), width: 3 }).output,
    loudest: largest(graph, levels),
    range: RANGE_DB,
    recent: new Float32Array(BANDS),
    smoothing: smoothingFor(LEVEL_SECONDS, graph.config),
    output: new Float32Array(1),
  });
  return { values: output, unit: 'dB' };
};

const onset: Stage<Signal, Settings & OnsetConfig> = (graph) => {
  const { config } = graph;
  const { threshold = 0.4, minInterval = 0.05 } = config.onset ?? {};
  const { output } = graph.add<TriggerStep>({
    op: 'trigger',
    strength: graph.need(onsetStrength).values,
    threshold,
    ratio: STRENGTH_RATIO,
    smoothing: smoothingFor(STRENGTH_SECONDS, config),
    gap: (minInterval * config.sampleRate) / config.stft.hopSize - 1,
    state: new Float64Array(3),
    output: new Float32Array(1),
  });
  return { values: output };
};

export const family: Family = {
  scalars: { onsetStrength, onset },
};
