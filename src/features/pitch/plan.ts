import { refuse } from '../../config/check.js';
import type { Settings } from '../../config/resolve.js';
import { nextPowerOfTwo } from '../../config/resolve.js';
import type { Family } from '../../plan/family.js';
import { spectrumStep } from '../../plan/fft.js';
import type { Signal, Stage } from '../../plan/graph.js';
import type { PitchConfig } from './options.js';
import type { PeriodStep, SimilarityStep } from './run.js';

// McLeod and Wyvill's pitch method (2005).

type PitchSettings = Settings & PitchConfig;

/** Partials above this are left out: they carry more noise than pitch, and make peaks too narrow to find. */
const BANDWIDTH_HZ = 8000;
/** Lags in a cycle of the highest partial. With fewer, a peak can hide between two of them. */
const LAGS_PER_CYCLE = 4;

/** The next size that is 4, 5, 6 or 8 times a power of two, all of which the SIMD FFT covers. */
function fastSize(least: number): number {
  const eighth = Math.max(32, nextPowerOfTwo(least) / 8);
  return eighth * [4, 5, 6, 8].find((eighths) => eighths * eighth >= least)!;
}

function searchRange({ pitch = {}, sampleRate, stft }: PitchSettings): { minHz: number; maxHz: number } {
  const lowestHz = (2 * sampleRate) / stft.frameSize;
  const { minHz = Math.max(40, lowestHz), maxHz = Number.POSITIVE_INFINITY } = pitch;
  if (minHz < lowestHz) {
    const size = Math.ceil((2 * sampleRate) / minHz);
    refuse(`pitch.minHz (${minHz}) needs frames of ${size} samples. Raise it, or stft.fftSize and stft.windowSize.`);
  }
  if (maxHz <= minHz) refuse(`pitch.maxHz (${maxHz}) is not above the lowest pitch sought (${minHz}). Raise it.`);
  return { minHz, maxHz };
}

const estimate: Stage<Float32Array, PitchSettings> = (graph) => {
  const { sampleRate, stft, pitch, tuningHz } = graph.config;
  const { minHz, maxHz } = searchRange(graph.config);
  const size = fastSize(stft.frameSize + sampleRate / minHz);
  const bins = Math.floor(size * Math.min(BANDWIDTH_HZ / sampleRate, 0.5));
  const lagSize = fastSize(LAGS_PER_CYCLE * bins);
  const spacing = size / lagSize;
  const lagRate = sampleRate / spacing;
  const lags = Math.ceil(lagRate / minHz) + 2;

  // The SIMD FFT reads its full size, so each input is the start of a buffer that long.
  const frame = new Float32Array(size).subarray(0, stft.frameSize);
  const power = new Float32Array(Math.max(size, lagSize)).subarray(0, size / 2 + 1);
  graph.add({ op: 'cut', input: graph.samples, output: frame, removeMean: true, preEmphasis: 0 });
  graph.add({ ...spectrumStep({ input: frame, size, window: frame.map(() => 1) }), output: power });
  // The autocorrelation is the real part of the power's transform, whose size sets how fine its lags are.
  const window = new Float32Array(bins).fill(1).fill(0.5, 0, 1);
  const correlation = graph.add(spectrumStep({ input: power, size: lagSize, window, complex: true })).output;

  const { output: input } = graph.add<SimilarityStep>({
    op: 'similarity',
    frame,
    energy: graph.dot(frame, frame),
    correlation,
    spacing,
    output: new Float64Array(lags),
  });
  return graph.add<PeriodStep>({
    op: 'period',
    input,
    lagRate,
    firstLag: Math.floor(lagRate / maxHz),
    minConfidence: pitch?.minConfidence ?? 0.5,
    tuningHz,
    lags: new Int32Array(lags),
    heights: new Float32Array(lags),
    output: new Float32Array(3),
  }).output;
};

const pitch: Stage<Signal, PitchSettings> = (graph) => ({ values: graph.need(estimate).subarray(0, 1), unit: 'Hz' });
const pitchConfidence: Stage<Signal, PitchSettings> = (graph) => ({ values: graph.need(estimate).subarray(1, 2) });
const note: Stage<Signal, PitchSettings> = (graph) => ({ values: graph.need(estimate).subarray(2) });

export const family: Family = {
  scalars: { pitch, pitchConfidence, note },
};
