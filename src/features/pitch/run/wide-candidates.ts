import { type Field, float } from '../../../engine/simd/fields.js';
import {
  CLEAN_MARGIN,
  FAINT_SHARE,
  GROUP_SIZE,
  LEAST_RIVALLED,
  LEAST_SHOWN_BY_TONE,
  MARGIN_PER_NOISE,
  SHORTEST_COMPLEX_PERIOD,
} from '../assembly/limits.js';
import { ALL, type Candidates, OF_WIDE_BAND } from './candidates.js';
import type { Peaks } from './peaks.js';

/** Starts the list of candidates with the best peaks of the wide band's similarity, the best first. */
export interface WideCandidatesStep {
  op: 'wideCandidates';
  similarity: Float32Array;
  peaks: Peaks;
  /** The highest pitch's period. It has a fraction. */
  shortestPeriod: number;
  /** What each lag's peak is marked down by. It grows with the lag. */
  costs: Float32Array;
  /** One side of the filter that gives the similarity halfway between two lags. It has `HALFWAY_TAPS`. */
  halfwayWeights: Float32Array;
  /** The window's energy, and the least that has a pitch. */
  energy: Float32Array;
  leastEnergy: number;
  /** Work space: the state of the search, the peak last fitted, and each candidate's height less its cost. */
  search: Float64Array;
  peak: Float64Array;
  scores: Float64Array;
  output: Candidates;
}

// The places in `WideCandidatesStep.search`: the score that a new candidate must pass, and the sum of the groups so far.
const BAR = 0;
const SUM_BEFORE = 1;

// The places in `WideCandidatesStep.peak`.
const HEIGHT = 0;
/** The lag of the middle one of the three points, and their spacing. */
const MIDDLE = 1;
const SPACING = 2;
/** The cosine's angle at the middle point, as its tangent; and the cosine of the angle between two points. */
const TANGENT = 3;
const COSINE = 4;

export function wideCandidates(step: WideCandidatesStep): void {
  const { similarity, costs, search, scores, output } = step;
  const { ceilings, highest, sums } = step.peaks;
  output.counts[ALL] = 0;
  output.counts[OF_WIDE_BAND] = 0;
  if (step.energy[0]! < step.leastEnergy) return;

  search[BAR] = Number.NEGATIVE_INFINITY;
  let sumBefore = -similarity[0]! / 2;
  for (let group = 0, first = 0; first < costs.length; group++, first += GROUP_SIZE) {
    // Costs only grow, so no lag from here on can pass with less.
    const heightNeeded = search[BAR]! + costs[first]!;
    if (heightNeeded >= 1) break;
    const ceiling = highest[group]!;
    if (ceiling > heightNeeded && ceiling > 0) {
      search[SUM_BEFORE] = sumBefore;
      const end = Math.min(first + GROUP_SIZE, costs.length);
      for (let lag = Math.max(first, 1); lag < end; lag++) {
        if (ceilings[lag]! > 0) tryPeak(step, lag);
      }
    }
    sumBefore += sums[group]!;
  }

  let count = output.counts[ALL]!;
  while (count > 1 && scores[count - 1]! < search[BAR]!) count--;
  output.counts[ALL] = count;
  output.counts[OF_WIDE_BAND] = count;
}

/** Puts the peak at this lag in the list, if it is among the best so far. */
function tryPeak(step: WideCandidatesStep, lag: number): void {
  const { similarity, costs, search, peak, scores } = step;
  const heightNeeded = Math.max(search[BAR]! + costs[lag]!, 0);
  if (step.peaks.ceilings[lag]! <= heightNeeded) return;

  fitPeak(step, lag);
  if (peak[HEIGHT]! <= heightNeeded) return;

  // As in YIN, a peak counts from the mean of the shorter lags: slow rumble is similar to itself at all of them.
  let sum = search[SUM_BEFORE]!;
  for (let shorter = lag - (lag % GROUP_SIZE); shorter <= lag; shorter++) sum += similarity[shorter]!;
  const mean = (sum - similarity[lag]! / 2) / lag;
  const height = Math.min(((1 + FAINT_SHARE) * (peak[HEIGHT]! - mean)) / (1 + FAINT_SHARE - mean), peak[HEIGHT]!, 1);
  if (height <= heightNeeded) return;

  const period = peak[MIDDLE]! + (peak[SPACING]! * Math.atan(peak[TANGENT]!)) / Math.acos(peak[COSINE]!);
  if (period < step.shortestPeriod) return;

  const { counts, periods, wide } = step.output;
  const score = height - costs[lag]!;
  const last = scores.length - 1;
  let place = Math.min(counts[ALL]!, last);
  counts[ALL] = place + 1;
  for (; place > 0 && scores[place - 1]! < score; place--) {
    scores[place] = scores[place - 1]!;
    periods[place] = periods[place - 1]!;
    wide[place] = wide[place - 1]!;
  }
  scores[place] = score;
  periods[place] = period;
  wide[place] = height;

  const margin = wide[0]! < LEAST_RIVALLED ? 0 : CLEAN_MARGIN + MARGIN_PER_NOISE * (1 - wide[0]!);
  const rivalScore = scores[0]! - margin;
  search[BAR] = counts[ALL]! > last ? Math.max(rivalScore, scores[last]!) : rivalScore;
}

/** Lays a cosine through the three highest points around a lag. It fits a narrow peak far better than a parabola. */
function fitPeak({ similarity, halfwayWeights, peak }: WideCandidatesStep, lag: number): void {
  let shift = 0;
  let spacing = 1;
  let leastCosine = -0.999;
  let before = similarity[lag - 1]!;
  let top = similarity[lag]!;
  let after = similarity[lag + 1]!;

  if (lag >= SHORTEST_COMPLEX_PERIOD) {
    // High harmonics make a peak narrower than a lag, so the points are taken half a lag apart.
    let early = 0;
    let late = 0;
    let nearBelow = top;
    let nearAbove = top;
    for (let tap = 0; tap < halfwayWeights.length; tap++) {
      const weight = halfwayWeights[tap]!;
      const below = similarity[Math.abs(lag - 1 - tap)]!;
      const above = similarity[lag + 1 + tap]!;
      early += weight * (below + nearAbove);
      late += weight * (nearBelow + above);
      nearBelow = below;
      nearAbove = above;
    }
    spacing = 0.5;
    // At this spacing, even the highest partial has four points to a cycle.
    leastCosine = 0;
    if (early > top && early > late) {
      shift = -spacing;
      after = top;
      top = early;
    } else if (late > top) {
      shift = spacing;
      before = top;
      top = late;
    } else {
      before = early;
      after = late;
    }
  }

  // Near ±1 the fit is undefined: the points are level, or alternate.
  const cosine = Math.min(Math.max((before + after) / (2 * top), leastCosine), 1 - 1e-12);
  const quadrature = (after - before) / (2 * Math.sqrt(1 - cosine * cosine));
  peak[MIDDLE] = lag + shift;
  peak[SPACING] = spacing;
  peak[TANGENT] = quadrature / top;
  peak[COSINE] = cosine;
  peak[HEIGHT] = Math.min(Math.sqrt(top * top + quadrature * quadrature), top / LEAST_SHOWN_BY_TONE);
}

export function wideCandidatesFields(step: WideCandidatesStep): Field[] {
  const { similarity, peaks, costs, halfwayWeights, energy, scores, output } = step;
  return [
    ...[similarity, peaks.ceilings, peaks.highest, peaks.sums, float(step.shortestPeriod), costs, costs.length],
    ...[halfwayWeights, energy, float(step.leastEnergy), scores, output.counts, output.periods, output.wide],
  ];
}
