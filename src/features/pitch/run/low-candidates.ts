import { FAINT_SHARE } from '../assembly/limits.js';
import { ALL, type Candidates } from './candidates.js';

/** Adds the low band's best peak to the candidates, and says how well that band repeats after each of them. */
export interface LowCandidatesStep {
  op: 'lowCandidates';
  similarity: Float32Array;
  /** Its mean up to each lag. */
  means: Float32Array;
  wideSimilarity: Float32Array;
  /** Lags of the wide band in one of the low band. */
  thinning: number;
  /** In lags of the wide band. */
  shortestPeriod: number;
  longestPeriod: number;
  /** What each lag's peak is marked down by. */
  costs: Float32Array;
  candidates: Candidates;
}

/** 1 kHz. The band holds nothing higher. */
const SHORTEST_LAG = 4;
const LEAST_PEAK = 0.3;
/** Where the wide band has so high a peak, it has missed no period. */
const CLEAR_WIDE_PEAK = 0.85;

export function lowCandidates(step: LowCandidatesStep): void {
  const { counts, wide } = step.candidates;
  if (counts[ALL] === 0) return;
  if (wide[0]! < CLEAR_WIDE_PEAK) addBestPeak(step);
  rateCandidates(step);
}

function addBestPeak(step: LowCandidatesStep): void {
  const { similarity, wideSimilarity, costs, means } = step;
  let bestScore = Number.NEGATIVE_INFINITY;
  let bestPeriod = 0;
  for (let lag = SHORTEST_LAG; lag < similarity.length - 1; lag++) {
    const top = similarity[lag]!;
    if (top < LEAST_PEAK) continue;
    const rise = top - similarity[lag - 1]!;
    const fall = top - similarity[lag + 1]!;
    if (rise <= 0 || fall < 0) continue;

    // The vertex of a parabola. These peaks are broad enough for one.
    const shift = (rise - fall) / (2 * (rise + fall));
    const height = top + ((rise - fall) * shift) / 4;
    const mean = means[lag]!;
    const score = Math.min(((1 + FAINT_SHARE) * (height - mean)) / (1 + FAINT_SHARE - mean), height) - costs[lag]!;
    const period = step.thinning * (lag + shift);
    if (score <= bestScore || period < step.shortestPeriod || period > step.longestPeriod) continue;
    bestScore = score;
    bestPeriod = period;
  }
  if (bestPeriod === 0) return;

  const { counts, periods, wide } = step.candidates;
  const place = counts[ALL]!++;
  periods[place] = bestPeriod;
  wide[place] = Math.min(Math.max(wideSimilarity[Math.round(bestPeriod)]!, 0), 1);
}

function rateCandidates({ similarity, thinning, means, candidates }: LowCandidatesStep): void {
  const { counts, periods, wide, low } = candidates;
  for (let place = 0; place < counts[ALL]!; place++) {
    const position = periods[place]! / thinning;
    const lag = Math.max(Math.round(position), 1);
    if (lag >= similarity.length - 1) {
      // The wide band's window suits a bass, and speaks for both.
      low[place] = wide[place]!;
      continue;
    }
    const shift = position - lag;
    const slope = (similarity[lag + 1]! - similarity[lag - 1]!) / 2;
    const bend = (similarity[lag + 1]! + similarity[lag - 1]!) / 2 - similarity[lag]!;
    const height = similarity[lag]! + shift * (slope + shift * bend);
    const mean = means[lag]!;
    const overMean = ((1 + FAINT_SHARE) * (height - mean)) / (1 + FAINT_SHARE - mean);
    low[place] = Math.max(Math.min(overMean, height, 1), 0);
  }
}
