// The period at which the newest samples best repeat those before them. The measure of that is McLeod and Wyvill's
// (2005). The window is fixed and only its copy moves back, as in YIN (de Cheveigné and Kawahara, 2002), so the
// span that a bass needs does not blur a voice.

import { refuse } from '../../config/check.js';
import { nextPowerOfTwo, type Settings } from '../../config/resolve.js';
import type { Family } from '../../plan/family.js';
import { spectrumStep } from '../../plan/fft.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import type { PitchConfig } from './options.js';
import type { CrossSpectrumStep, SimilarityStep, Spectrum } from './run/correlation.js';
import type { HistoryStep, HumFilter } from './run/history.js';
import type { PeriodStep } from './run/period.js';
import type { VoicingStep } from './run/voicing.js';

type PitchSettings = Settings & PitchConfig;

/** Partials above 8 kHz carry more noise than pitch. */
const RATE = 16000;
/** 26 ms: short enough to follow a singer, and most of a period of the lowest notes. */
const WINDOW_SIZE = 416;
/** Just under a piano's lowest A. With the window, its period fills an FFT of 1024. */
const DEFAULT_MIN_HZ = 27;
/** The period of a low voice. The sound that a pitch describes is the window and one period before it. */
const USUAL_PERIOD_SECONDS = 0.01;
/** The corner of the filter that takes an offset away. */
const OFFSET_HZ = 10;
/** Lags on either side from which the similarity between two of them is found. */
const HALFWAY_TAPS = 12;
/** That fails for partials near half the rate, so they fade out from here. */
const FADE_HZ = 6400;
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

function binWeights(size: number): Float32Array {
  return new Float32Array(size / 2 + 1).map((_, bin) => {
    const faded = Math.max(0, (bin * RATE) / size - FADE_HZ) / (RATE / 2 - FADE_HZ);
    return Math.cos((Math.PI / 2) * faded) ** 2;
  });
}

function humFilter(mainsHz: number): HumFilter {
  const period = RATE / mainsHz;
  const ring = new Float32Array(Math.floor(period) + 1);
  return { ring, oldest: new Int32Array(1), fraction: period % 1, learning: HUM_LEARNING };
}

/** The `size` samples in which the period is sought, and their lag. */
function addSpan(main: Graph<PitchSettings>, size: number): Required<Pick<Signal, 'values' | 'lag'>> {
  // The branch only resamples. Its frames have no steps, and the history has each sample as soon as it is made.
  const { graph, lag } = main.branch({ sampleRate: RATE, frameSize: size, hopSize: size });
  // Where the main frame is long, the newest samples lie well after its time, and the span waits for it.
  const leastLag = lag + (WINDOW_SIZE / RATE + USUAL_PERIOD_SECONDS) / 2;
  const delay = Math.max(0, Math.round(-leastLag * RATE));

  const mainsHz = main.config.pitch?.mainsHz;
  const { output } = graph.addToStream<HistoryStep>({
    op: 'keepHistory',
    input: graph.plainSamples(),
    offset: new Float64Array(1),
    smoothing: (2 * Math.PI * OFFSET_HZ) / RATE,
    hum: mainsHz ? humFilter(mainsHz) : undefined,
    output: new Float32Array(size + delay),
  });
  return { values: output.subarray(0, size), lag: Math.max(0, leastLag) };
}

/** The FFT of `input`, with all before `first` left out. */
function addSpectrum(graph: Graph, input: Float32Array, first = 0): Spectrum {
  const window = new Float32Array(input.length).fill(1, first);
  const { output, imaginary } = graph.add(spectrumStep({ input, size: input.length, window, complex: true }));
  return { real: output, imaginary: imaginary! };
}

function addSimilarity(graph: Graph, span: Float32Array, lags: number): SimilarityStep {
  const windowStart = span.length - WINDOW_SIZE;
  const window = span.subarray(windowStart);
  const energy = graph.dot(window, window);
  const { output: hartley } = graph.add<CrossSpectrumStep>({
    op: 'crossSpectrum',
    window: addSpectrum(graph, span, windowStart),
    span: addSpectrum(graph, span),
    weights: binWeights(span.length),
    output: new Float32Array(span.length),
  });
  return graph.add<SimilarityStep>({
    op: 'similarity',
    span,
    windowSize: WINDOW_SIZE,
    energy,
    correlation: addSpectrum(graph, hartley),
    output: new Float32Array(lags),
  });
}

const estimate: Stage<VoicingStep & { lag: number }, PitchSettings> = (graph) => {
  const { sampleRate, stft, tuningHz, pitch = {} } = graph.config;
  const { minHz = DEFAULT_MIN_HZ, maxHz = RATE / 2, minLevel = -70, minConfidence } = pitch;
  if (pitch.maxHz !== undefined && maxHz <= minHz)
    refuse(`pitch.maxHz (${maxHz}) is not above the lowest pitch sought (${minHz}). Raise it.`);

  const longestPeriod = Math.ceil(RATE / minHz);
  // The SIMD loop takes four lags at a time.
  const lags = 4 * Math.ceil((longestPeriod + 1 + HALFWAY_TAPS) / 4);
  const span = addSpan(graph, fastSize(WINDOW_SIZE + lags));
  const { output: similarity, energy } = addSimilarity(graph, span.values, lags);

  const { hz, confidence } = graph.add<PeriodStep>({
    op: 'period',
    similarity,
    lagRate: RATE,
    shortestPeriod: RATE / (RANGE_MARGIN * maxHz),
    costs: new Float32Array(longestPeriod + 1).map((_, lag) => OCTAVE_COST * Math.log2(Math.max(1, lag))),
    halfwayWeights: halfwayWeights(),
    peak: new Float64Array(2),
    energy,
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
