// How well the sound under 550 Hz repeats, in a window that follows the period. A voice's first harmonics lie there.
// They outlast the others at the edge of a syllable, and a glide, a growl or a hiss blurs them least.

import type { Graph } from '../../plan/graph.js';
import { kaiserWindow } from '../../plan/kaiser.js';
import { PHASES } from '../halving/assembly/phases.js';
import { emptyLevel } from '../halving/plan.js';
import type { ThinStep } from '../halving/run.js';
import { LOW_GROUP_SIZE } from './assembly/limits.js';
import { type Candidates, OCTAVE_COST } from './run/candidates.js';
import type { LowCandidatesStep } from './run/low-candidates.js';
import type { LowSimilarityStep } from './run/low-similarity.js';
import type { SpanStep } from './run/span.js';
import type { Search, WideBand } from './wide-band.js';

/** The band has one sample for so many of the wide band's, which makes 4 kHz. The sizes below count those. */
const THINNING = 4;
/** Down to 57 Hz. */
const LAGS = 72;
/** A window is one and a half periods long, but from 12 to 24 ms. */
const WINDOW_PERIODS = 1.5;
const SHORTEST_WINDOW = 48;
const LONGEST_WINDOW = 96;
const SPAN_SIZE = LONGEST_WINDOW + LAGS;

/** The filter halves the amplitude here. It is so gentle that a strong harmonic an octave higher still counts. */
const CUTOFF_HZ = 550;
const TAPS = 32;
const KAISER_BETA = 5;

function lowPass(rate: number): Float32Array {
  const windowAt = kaiserWindow(KAISER_BETA);
  const weights = new Float32Array(TAPS).map((_, tap) => {
    const distance = tap - (TAPS - 1) / 2;
    return (windowAt(distance / (TAPS / 2)) * Math.sin((2 * Math.PI * CUTOFF_HZ * distance) / rate)) / distance;
  });
  const gain = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / gain);
}

/** The start and the end of each group's window, which with its copy is centred on `centre` if the span allows. */
function placeWindows(centre: number): Int32Array {
  const edges: number[] = [];
  for (let first = 0; first < LAGS; first += LOW_GROUP_SIZE) {
    const period = first + LOW_GROUP_SIZE / 2;
    const size = Math.min(Math.max(WINDOW_PERIODS * period, SHORTEST_WINDOW), LONGEST_WINDOW);
    const end = Math.min(centre + (size + period) / 2, SPAN_SIZE);
    edges.push(end - size, end);
  }
  return Int32Array.from(edges);
}

export function addLowBand(graph: Graph, wide: WideBand, { rate }: Search): LowSimilarityStep {
  const { level: input } = wide.span;
  const delay = Math.round(wide.span.delay / THINNING);
  const { output: level } = graph.addToStream<ThinStep>({
    op: 'thin',
    input,
    output: emptyLevel(SPAN_SIZE + delay, Math.ceil((input.samples.length - 2 * input.history) / THINNING)),
    stride: THINNING * PHASES,
    // Every output falls on the first phase.
    weights: lowPass(rate),
    taps: TAPS,
    due: new Int32Array(1),
  });
  const { output: span } = graph.add<SpanStep>({
    op: 'takeSpan',
    level,
    delay,
    windowSize: LONGEST_WINDOW,
    output: new Float32Array(SPAN_SIZE),
    energy: new Float32Array(1),
  });

  const centre = SPAN_SIZE - Math.round((wide.secondsAhead * rate - TAPS / 2) / THINNING);
  return graph.add<LowSimilarityStep>({
    op: 'lowSimilarity',
    span,
    windows: placeWindows(centre),
    powerStart: centre - SHORTEST_WINDOW / 2,
    powerSize: SHORTEST_WINDOW,
    energies: new Float32Array(SPAN_SIZE + 1),
    output: new Float32Array(LAGS),
    means: new Float32Array(LAGS),
    power: new Float32Array(1),
  });
}

export function addLowCandidates(
  graph: Graph,
  low: LowSimilarityStep,
  wide: WideBand,
  { shortestPeriod, longestPeriod }: Search,
  candidates: Candidates,
): void {
  graph.add<LowCandidatesStep>({
    op: 'lowCandidates',
    similarity: low.output,
    wideSimilarity: wide.similarity,
    thinning: THINNING,
    shortestPeriod,
    longestPeriod,
    costs: new Float32Array(LAGS).map((_, lag) => OCTAVE_COST * Math.log2(Math.max(1, lag))),
    means: low.means,
    candidates,
  });
}
