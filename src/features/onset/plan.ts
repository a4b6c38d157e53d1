import type { Settings } from '../../config/resolve.js';
import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { scaledWindow } from '../../plan/window.js';
import { melFilters } from '../mel/filterbank.js';
import { LOG_GAINS } from '../mel/log-mel.js';
import { resolveMel } from '../mel/options.js';
import { largest, largestNearby } from '../scaling/plan.js';
import { power } from '../spectrum/plan.js';
import { detectHits } from './bands.js';
import { DEFAULT_THRESHOLD, detectOnsets, novelty } from './detector.js';
import { detectorFrames, SILENCE, smoothingFor } from './frames.js';
import type { OnsetConfig } from './options.js';
import type { MarkStep } from './run/mark.js';
import type { RiseStep } from './run/rise.js';

// `onsetStrength` is a logarithmic flux of the main frames. As in SuperFlux (Böck and Widmer, 2013), a band must rise
// above its neighbours' past as well as its own, which vibrato does not do.

const BANDS = 96;
const TOP_HZ = 11025;
const RANGE_DB = 50;
const LEVEL_SECONDS = 0.02;
/** From a sharp attack to the end of the detector's frame that finds it, with the wait for that frame. */
const DETECTION_SECONDS = 0.005;
/** A hit in a band waits until it is well inside the frame. */
const BAND_DETECTION_SECONDS = 0.016;

const hopSecondsOf = ({ stft, sampleRate }: Settings): number => stft.hopSize / sampleRate;

/** dB above silence. The bands are not the config's, so that a threshold means the same under any preset. */
const bandLevels: Stage<Float32Array> = (graph) => {
  const { sampleRate, stft, input } = graph.config;
  const mel = { bands: BANDS, maxHz: Math.min(TOP_HZ, sampleRate / 2), norm: 1 };
  const rows = melFilters({ sampleRate, stft, mel: resolveMel(mel, sampleRate, stft.fftSize) });
  const bands = graph.product(rows, graph.need(power).values);
  const floor = scaledWindow(stft).reduce((sum, weight) => sum + SILENCE * (input.scale * weight) ** 2, 1e-37);
  const gain = LOG_GAINS.db;
  const curve = { offset: 0, floor, gain, bias: -gain * Math.log(floor) };
  return graph.add({ op: 'log', input: bands, output: new Float32Array(BANDS), ...curve }).output;
};

const onsetStrength: Stage = (graph) => {
  const levels = graph.need(bandLevels);
  const { output } = graph.add<RiseStep>({
    op: 'rise',
    levels,
    nearby: largestNearby(graph, levels, 3),
    loudest: largest(graph, levels),
    range: RANGE_DB,
    recent: new Float32Array(BANDS),
    smoothing: smoothingFor(LEVEL_SECONDS, hopSecondsOf(graph.config)),
    output: new Float32Array(1),
  });
  return { values: output, unit: 'dB' };
};

/** Hands what the detector has found to the main frames. */
function markFound(graph: Graph, found: Int32Array, minInterval: number, detectionSeconds: number): Signal {
  const hopSeconds = hopSecondsOf(graph.config);
  const { output } = graph.add<MarkStep>({
    op: 'mark',
    found,
    gap: Math.max(0, Math.ceil(minInterval / hopSeconds) - 1),
    framesToWait: new Int32Array(found.length),
    output: new Float32Array(found.length),
  });
  return { values: output, lag: graph.need(detectorFrames).lag + detectionSeconds + hopSeconds / 2 };
}

const onset: Stage<Signal, Settings & OnsetConfig> = (graph) => {
  const { threshold = DEFAULT_THRESHOLD, minInterval = 0.05 } = graph.config.onset ?? {};
  return markFound(graph, detectOnsets(graph.need(novelty), threshold), minInterval, DETECTION_SECONDS);
};

const bandOnsets: Stage<Signal, Settings & OnsetConfig> = (graph) => {
  const { bands, minInterval = 0.06 } = graph.config.bandOnsets ?? {};
  return markFound(graph, detectHits(graph, bands), minInterval, BAND_DETECTION_SECONDS);
};

export const family: Family = {
  vectors: { bandOnsets },
  scalars: { onsetStrength, onset },
};
