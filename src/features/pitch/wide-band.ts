// How well the newest samples repeat those before them, up to 8 kHz. The measure of that is McLeod and Wyvill's
// (2005). The window is fixed and only its copy moves back, as in YIN (de Cheveigné and Kawahara, 2002), so the
// span that a bass needs does not blur a voice.

import { nextPowerOfTwo, type Settings } from '../../config/resolve.js';
import type { SpectrumStep } from '../../engine/steps.js';
import { spectrumStep } from '../../plan/fft.js';
import type { Graph } from '../../plan/graph.js';
import { secondsPastCentre } from '../../plan/intake.js';
import { addThinned } from '../halving/thin.js';
import { GROUP_SIZE, HALFWAY_TAPS, MOST_WIDE_CANDIDATES } from './assembly/limits.js';
import type { PitchConfig } from './options.js';
import { type Candidates, OCTAVE_COST } from './run/candidates.js';
import type { CrossSpectrumStep, SimilarityStep, Spectrum } from './run/correlation.js';
import type { HumStep } from './run/hum.js';
import type { PeaksStep } from './run/peaks.js';
import type { SpanStep } from './run/span.js';
import type { WideCandidatesStep } from './run/wide-candidates.js';

export type PitchSettings = Settings & PitchConfig;

/** The periods that are sought, in lags. */
export interface Search {
  /** Lags in a second. */
  rate: number;
  /** It has a fraction. */
  shortestPeriod: number;
  longestPeriod: number;
  /** The least mean square that has a pitch. */
  leastPower: number;
}

export interface WideBand {
  span: SpanStep;
  similarity: Float32Array;
  /** Seconds from the middle of the sound that is compared to the end of the span, and to the frame's time. */
  secondsAhead: number;
  lag: number;
}

/** 26 ms: short enough to follow a singer, and most of a period of the lowest notes. */
const WINDOW_SIZE = 416;
/** The period of a low voice. The sound that a pitch describes is the window and one period before it. */
const USUAL_PERIOD_SECONDS = 0.01;

/** The hum filter settles, and stops ringing after a note, by 6 dB in each period of the mains. */
const HUM_LEARNING = 0.5;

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

/** The `size` samples at this rate in which the period is sought, and their lag. `history` samples are kept. */
function addSpan(
  graph: Graph<PitchSettings>,
  rate: number,
  size: number,
  history: number,
): Omit<WideBand, 'similarity'> {
  const secondsAhead = (WINDOW_SIZE / rate + USUAL_PERIOD_SECONDS) / 2;
  // Where the main frame is long, the newest samples lie well after its time, and the span waits for it.
  const ownLag = secondsAhead - secondsPastCentre(graph.config);
  const longestWait = Math.max(0, Math.ceil(-ownLag * rate));
  const { level, delaySeconds } = addThinned(graph, rate, history + longestWait);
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
  return { span, secondsAhead, lag: Math.max(0, leastLag) };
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

export function addWideBand(graph: Graph<PitchSettings>, { rate, longestPeriod }: Search): WideBand {
  const lags = GROUP_SIZE * Math.ceil((longestPeriod + 1 + HALFWAY_TAPS) / GROUP_SIZE);
  const size = fastSize(WINDOW_SIZE + lags);
  // The search for a new note looks back by two periods.
  const placed = addSpan(graph, rate, size, size + lags);
  return { ...placed, similarity: addSimilarity(graph, placed.span, lags) };
}

/** How well a window repeats at each lag, and Σ x² over it. */
interface Repetition {
  similarity: Float32Array;
  energy: Float32Array;
  windowSize: number;
}

export function addWideCandidates(
  graph: Graph,
  { similarity, energy, windowSize }: Repetition,
  search: Search,
  output: Candidates,
): void {
  const lags = similarity.length;
  const groups = lags / GROUP_SIZE;
  const { output: peaks } = graph.add<PeaksStep>({
    op: 'findPeaks',
    similarity,
    output: { ceilings: new Float32Array(lags), highest: new Float32Array(groups), sums: new Float32Array(groups) },
  });
  graph.add<WideCandidatesStep>({
    op: 'wideCandidates',
    similarity,
    peaks,
    shortestPeriod: search.shortestPeriod,
    costs: new Float32Array(search.longestPeriod + 1).map((_, lag) => OCTAVE_COST * Math.log2(Math.max(1, lag))),
    halfwayWeights: halfwayWeights(),
    energy,
    leastEnergy: windowSize * search.leastPower,
    search: new Float64Array(2),
    peak: new Float64Array(5),
    scores: new Float64Array(MOST_WIDE_CANDIDATES),
    output,
  });
}
