import { refuse } from '../../config/check.js';
import { BLOCK_SIZE } from '../../engine/limits.js';
import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { secondsPastCentre } from '../../plan/intake.js';
import { kWeightingFilters, oversamplingWeights } from './filters.js';
import { KEPT_TENTHS } from './run/loudness.js';
import type { MeterPlan } from './run/meter.js';
import {
  CORRELATION,
  INTEGRATED,
  MOMENTARY,
  RANGE,
  READING_SIZE,
  SHORT_TERM,
  type TakeReadingStep,
  TRUE_PEAK,
} from './run/readings.js';
import { HISTORY, LONGEST_SEGMENT, ROW_COUNT } from './run/rows.js';

/** Hz. Below it, the shelf of K-weighting comes too close to the Nyquist frequency. */
const MIN_LOUDNESS_RATE = 8000;

/** A row ends with room for a vector that runs over its last sample. */
const ROW_LENGTH = HISTORY + LONGEST_SEGMENT + BLOCK_SIZE + 16;

const meter: Stage<MeterPlan> = (graph) => {
  const { inputRate, sampleRate, stft, padding } = graph.config;
  const samples = new Float32Array(ROW_COUNT * ROW_LENGTH);
  // Frames lag by no more than the framer can hold, and the resampler holds less than that.
  const queueLength = Math.ceil((2 * graph.samples.length) / stft.hopSize) + 2;
  return graph.addTap<MeterPlan>({
    op: 'meter',
    inputRate,
    sampleRate,
    firstFrameEnd: stft.frameSize - padding.before - padding.silence,
    hopSize: stft.hopSize,
    tenthSize: Math.round(inputRate / 10),
    rows: { samples, length: ROW_LENGTH, count: Int32Array.of(1) },
    admit: Array.from({ length: ROW_COUNT }, (_, row) => ({
      op: 'admit',
      samples: samples.subarray(row * ROW_LENGTH, (row + 1) * ROW_LENGTH),
      scale: 1,
      badCount: new Int32Array(1),
    })),
    readings: graph.add<TakeReadingStep>({
      op: 'takeReading',
      queue: new Float32Array(queueLength * READING_SIZE),
      cursors: new Int32Array(2),
      output: new Float32Array(READING_SIZE),
    }),
  });
};

const weighting: Stage<void> = (graph) => {
  const plan = graph.need(meter);
  const { rows, inputRate, tenthSize } = plan;
  if (inputRate < MIN_LOUDNESS_RATE) {
    refuse(`LUFS needs sound at ${MIN_LOUDNESS_RATE} Hz or more, and this is at ${inputRate} Hz. Resample it first.`);
  }
  const energy = new Float64Array(KEPT_TENTHS * (tenthSize + 1));
  const filters = kWeightingFilters(inputRate);
  plan.weigh = { op: 'weighChannels', rows, filters, energy, energyAt: new Int32Array(1) };
};

/** One value of the meter's reading, which describes the `seconds` up to the end of the frame. */
function readingOf(graph: Graph, index: number, unit: string, seconds: number): Signal {
  const values = graph.need(meter).readings.output.subarray(index, index + 1);
  return { values, unit, lag: seconds / 2 - secondsPastCentre(graph.config) };
}

function loudnessStage(index: number, unit: string, seconds = 0): Stage {
  return (graph) => {
    graph.need(weighting);
    return readingOf(graph, index, unit, seconds);
  };
}

const truePeak: Stage = (graph) => {
  const plan = graph.need(meter);
  plan.peak = { op: 'peakOfSamples', rows: plan.rows, weights: oversamplingWeights(), peak: new Float32Array(1) };
  return readingOf(graph, TRUE_PEAK, 'dBTP', plan.hopSize / plan.sampleRate);
};

const stereoCorrelation: Stage = (graph) => {
  const plan = graph.need(meter);
  const [left, right] = plan.admit;
  plan.correlate = {
    op: 'correlateChannels',
    left: left!.samples,
    right: right!.samples,
    products: new Float32Array(4),
  };
  return readingOf(graph, CORRELATION, '', 0.35);
};

export const family: Family = {
  scalars: {
    lufsMomentary: loudnessStage(MOMENTARY, 'LUFS', 0.4),
    lufsShortTerm: loudnessStage(SHORT_TERM, 'LUFS', 3),
    lufsIntegrated: loudnessStage(INTEGRATED, 'LUFS'),
    loudnessRange: loudnessStage(RANGE, 'LU'),
    truePeak,
    stereoCorrelation,
  },
};
