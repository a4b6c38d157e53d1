import { GROUP_SIZE } from '../assembly/limits.js';
import type { Peaks } from './peaks.js';

/** Picks the period among the peaks of the similarity. */
export interface PeriodStep {
  op: 'period';
  similarity: Float32Array;
  peaks: Peaks;
  /** Lags in a second. */
  lagRate: number;
  /** The highest pitch's period. It has a fraction. */
  shortestPeriod: number;
  /** What each lag's peak is marked down by. It grows with the lag, as every multiple of the period is a peak too. */
  costs: Float32Array;
  /** One side of the filter that gives the similarity halfway between two lags. */
  halfwayWeights: Float32Array;
  /** The window's energy, and the least that has a pitch. */
  energy: Float32Array;
  leastEnergy: number;
  /** Work space: the state of the search, and the peak last fitted. */
  search: Float64Array;
  peak: Float64Array;
  /** 0 if there is no peak. */
  hz: Float32Array;
  confidence: Float32Array;
}

// The places in `PeriodStep.search`: the best peak's height less its cost, and the sum of the groups so far.
const SCORE = 0;
const SUM_BEFORE = 1;

// The places in `PeriodStep.peak`.
const HEIGHT = 0;
/** The lag of the middle one of the three points, and their spacing. */
const MIDDLE = 1;
const SPACING = 2;
/** The cosine's angle at the middle point, as its tangent; and the cosine of the angle between two points. */
const TANGENT = 3;
const COSINE = 4;

/** A tone whose period is 2.5 lags shows cos(2π/5) of it, and no other shows less. */
const LEAST_SHOWN_BY_TONE = 0.3;
/** A part of the sound with less than about this share of its power is a whine beside the note, and no pitch. */
const FAINT_SHARE = 0.1;
/** A tone with a shorter period has no second harmonic under half the rate, so its similarity is a cosine. */
const SHORTEST_COMPLEX_PERIOD = 4;

export function period(step: PeriodStep): void {
  const { similarity, costs, search, hz, confidence } = step;
  const { ceilings, highest, sums } = step.peaks;
  hz[0] = 0;
  confidence[0] = 0;
  if (step.energy[0]! < step.leastEnergy) return;

  search[SCORE] = Number.NEGATIVE_INFINITY;
  let sumBefore = -similarity[0]! / 2;
  for (let group = 0, first = 0; first < costs.length; group++, first += GROUP_SIZE) {
    // Costs only grow, so no lag from here on can win with less.
    const bar = search[SCORE]! + costs[first]!;
    if (bar >= 1) break;
    const ceiling = highest[group]!;
    if (ceiling > bar && ceiling > 0) {
      search[SUM_BEFORE] = sumBefore;
      const end = Math.min(first + GROUP_SIZE, costs.length);
      for (let lag = Math.max(first, 1); lag < end; lag++) {
        if (ceilings[lag]! > 0) tryPeak(step, lag);
      }
    }
    sumBefore += sums[group]!;
  }
}

/** Makes the peak at this lag the period, if it is the best so far. */
function tryPeak(step: PeriodStep, lag: number): void {
  const { similarity, costs, search, peak } = step;
  const heightNeeded = Math.max(search[SCORE]! + costs[lag]!, 0);
  if (step.peaks.ceilings[lag]! <= heightNeeded) return;

  fitPeak(step, lag);
  if (peak[HEIGHT]! <= heightNeeded) return;

  // As in YIN, a peak counts from the mean of the shorter lags: slow rumble is similar to itself at all of them.
  let sum = search[SUM_BEFORE]!;
  for (let shorter = lag - (lag % GROUP_SIZE); shorter <= lag; shorter++) sum += similarity[shorter]!;
  const mean = (sum - similarity[lag]! / 2) / lag;
  const height = Math.min(((1 + FAINT_SHARE) * (peak[HEIGHT]! - mean)) / (1 + FAINT_SHARE - mean), peak[HEIGHT]!, 1);
  if (height <= heightNeeded) return;

  const position = peak[MIDDLE]! + (peak[SPACING]! * Math.atan(peak[TANGENT]!)) / Math.acos(peak[COSINE]!);
  if (position < step.shortestPeriod) return;
  search[SCORE] = height - costs[lag]!;
  step.hz[0] = step.lagRate / position;
  step.confidence[0] = height;
}

/** Lays a cosine through the three highest points around a lag. It fits a narrow peak far better than a parabola. */
function fitPeak({ similarity, halfwayWeights, peak }: PeriodStep, lag: number): void {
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
