// The period at which the newest samples best repeat those before them. The measure of that is McLeod and Wyvill's
// (2005). The window is fixed and only its copy moves back, as in YIN (de Cheveigné and Kawahara, 2002), so the
// span that a bass needs does not blur a voice.

import { refuse } from '../../config/check.js';
import { nextPowerOfTwo, type Settings } from '../../config/resolve.js';
import type { SpectrumStep } from '../../engine/steps.js';
import type { Family } from '../../plan/family.js';
import { spectrumStep } from '../../plan/fft.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { secondsPastCentre } from '../../plan/intake.js';
import { addThinned, thinnedRate } from '../halving/thin.js';
import { GROUP_SIZE } from './assembly/limits.js';
import type { PitchConfig } from './options.js';
import type { CrossSpectrumStep, SimilarityStep, Spectrum } from './run/correlation.js';
import type { HumStep } from './run/hum.js';
import type { PeaksStep } from './run/peaks.js';
import type { PeriodStep } from './run/period.js';
import type { SpanStep } from './run/span.js';
import type { VoicingStep } from './run/voicing.js';

type PitchSettings = Settings & PitchConfig;

/** Partials above 8 kHz carry more noise than pitch. */
const LEAST_RATE = 16000;
/** 26 ms: short enough to follow a singer, and most of a period of the lowest notes. */
const WINDOW_SIZE = 416;
/** Just under a piano's lowest A. With the window, its period fills an FFT of 1024. */
const DEFAULT_MIN_HZ = 27;
/** The period of a low voice. The sound that a pitch describes is the window and one period before it. */
const USUAL_PERIOD_SECONDS = 0.01;
/** Lags on either side from which the similarity between two of them is found. */
const HALFWAY_TAPS = 12;
/** A tone at `maxHz` itself may read this much higher: 5 cents. */
const RANGE_MARGIN = 1.003;
/** By this much a peak must be higher than one at half its lag. */
const OCTAVE_COST = 0.04;

/** Breath and the tail of a room can repeat this well for a moment, but not at one pitch for long. */
const CLEAR_CONFIDENCE = 0.8;
const HOLD_SECONDS = 0.04;
/** Half a semitone. */
const HOLD_TOLERANCE = 0.03;

/** The hum filter settles, and stops ringing after a note, by 6 dB in each period of the mains. */
const HUM_LEARNING = 0.5;
/** 17 cents, and the nearest notes are 35 cents from 50 Hz and 49 from 60 Hz. */
const MAINS_TOLERANCE = 0.01;

/** The next size that is 4, 5, 6 or 8 times a power of two, all of which the SIMD FFT covers. */
function fastSize(least: number): number {
  const eighth = nextPowerOfTwo(least) / 8;
  return eighth * [4, 5, 6, 8].find((eighths) => eighths * eighth >= least)!;
}

/** One side of a sinc under a Hann window, for the value halfway between two samples. */
function halfwayWeights(): Float32Array {
  const weights = new Float32Array(HALFWAY_TAPS).map((_, tap) => {
    const distance = tap + 0.5;
    const taper = Math.cos((Math.PI / 2) * (distance / HALFWAY_TAPS)) ** 2;
    return (taper * Math.sin(Math.PI * distance)) / (Math.PI * distance);
  });
  // A bass note's peak is so flat that the least error in gain would move it.
  const gain = 2 * weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / gain);
}

/** The `size` samples at this rate in which the period is sought, and their lag. */
function addSpan(graph: Graph<PitchSettings>, rate: number, size: number): SpanStep & { lag: number } {
  // Where the main frame is long, the newest samples lie well after its time, and the span waits for it.
  const ownLag = (WINDOW_SIZE / rate + USUAL_PERIOD_SECONDS) / 2 - secondsPastCentre(graph.config);
  const longestWait = Math.max(0, Math.ceil(-ownLag * rate));
  const { level, delaySeconds } = addThinned(graph, rate, size + longestWait);
  const leastLag = ownLag + delaySeconds;

  const mainsHz = graph.config.pitch?.mainsHz;
  if (mainsHz) {
    const period = rate / mainsHz;
    graph.addToStream<HumStep>({
      op: 'removeHum',
      level,
      ring: new Float32Array(Math.floor(period) + 1),
      oldest: new Int32Array(1),
      fraction: period % 1,
      learning: HUM_LEARNING,
    });
  }

  const span = graph.add<SpanStep>({
    op: 'takeSpan',
    level,
    delay: Math.max(0, Math.round(-leastLag * rate)),
    windowSize: WINDOW_SIZE,
    output: new Float32Array(size),
    energy: new Float32Array(1),
  });
  return { ...span, lag: Math.max(0, leastLag) };
}

function addSpectrum(graph: Graph, step: SpectrumStep): Spectrum {
  graph.add(step);
  return { real: step.output, imaginary: step.imaginary! };
}

/** The three FFTs share what they can, so that there is less to fetch into the cache. */
function addSimilarity(graph: Graph, { output: span, energy }: SpanStep, lags: number): Float32Array {
  const size = span.length;
  const transformFrom = (first: number): SpectrumStep =>
    spectrumStep({ input: span, size, window: new Float32Array(size).fill(1, first), complex: true });
  const ofSpan = transformFrom(0);
  const ofWindow = transformFrom(size - WINDOW_SIZE);
  ofWindow.lanes = { ...ofSpan.lanes!, window: ofWindow.lanes!.window };

  const { output: hartley } = graph.add<CrossSpectrumStep>({
    op: 'crossSpectrum',
    span: addSpectrum(graph, ofSpan),
    window: addSpectrum(graph, ofWindow),
    output: new Float32Array(size),
  });
  return graph.add<SimilarityStep>({
    op: 'similarity',
    span,
    windowSize: WINDOW_SIZE,
    energy,
    correlation: addSpectrum(graph, { ...ofSpan, input: hartley }),
    output: new Float32Array(lags),
  }).output;
}

const estimate: Stage<VoicingStep & { lag: number }, PitchSettings> = (graph) => {
  const { sampleRate, stft, tuningHz, pitch = {} } = graph.config;
  const { minHz = DEFAULT_MIN_HZ, maxHz = LEAST_RATE / 2, minLevel = -70, minConfidence } = pitch;
  if (pitch.maxHz !== undefined && maxHz <= minHz)
    refuse(`pitch.maxHz (${maxHz}) is not above the lowest pitch sought (${minHz}). Raise it.`);

  const rate = thinnedRate(sampleRate, LEAST_RATE);
  const longestPeriod = Math.ceil(rate / minHz);
  const groups = Math.ceil((longestPeriod + 1 + HALFWAY_TAPS) / GROUP_SIZE);
  const lags = groups * GROUP_SIZE;
  const span = addSpan(graph, rate, fastSize(WINDOW_SIZE + lags));
  const similarity = addSimilarity(graph, span, lags);
  const { output: peaks } = graph.add<PeaksStep>({
    op: 'findPeaks',
    similarity,
    output: { ceilings: new Float32Array(lags), highest: new Float32Array(groups), sums: new Float32Array(groups) },
  });

  const { hz, confidence } = graph.add<PeriodStep>({
    op: 'period',
    similarity,
    peaks,
    lagRate: rate,
    shortestPeriod: rate / (RANGE_MARGIN * maxHz),
    costs: new Float32Array(longestPeriod + 1).map((_, lag) => OCTAVE_COST * Math.log2(Math.max(1, lag))),
    halfwayWeights: halfwayWeights(),
    search: new Float64Array(2),
    peak: new Float64Array(5),
    energy: span.energy,
    leastEnergy: WINDOW_SIZE * 10 ** (minLevel / 10),
    hz: new Float32Array(1),
    confidence: new Float32Array(1),
  });
  const voicing = graph.add<VoicingStep>({
    op: 'voicing',
    hz,
    confidence,
    minConfidence: minConfidence ?? 0.5,
    clearConfidence: minConfidence ?? CLEAR_CONFIDENCE,
    framesToHold: Math.ceil((HOLD_SECONDS * sampleRate) / stft.hopSize),
    holdTolerance: HOLD_TOLERANCE,
    mainsHz: pitch.mainsHz ?? 0,
    mainsTolerance: MAINS_TOLERANCE,
    tuningHz,
    previousHz: new Float32Array(1),
    framesHeld: new Int32Array(1),
    pitch: new Float32Array(1),
    note: new Float32Array(1),
  });
  return { ...voicing, lag: span.lag };
};

const pitch: Stage<Signal, PitchSettings> = (graph) => {
  const { pitch, lag } = graph.need(estimate);
  return { values: pitch, unit: 'Hz', lag };
};

const pitchConfidence: Stage<Signal, PitchSettings> = (graph) => {
  const { confidence, lag } = graph.need(estimate);
  return { values: confidence, lag };
};

const note: Stage<Signal, PitchSettings> = (graph) => {
  const { note, lag } = graph.need(estimate);
  return { values: note, lag };
};

export const family: Family = {
  scalars: { pitch, pitchConfidence, note },
};
