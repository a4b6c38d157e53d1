/** Picks the period among the peaks of the similarity. */
export interface PeriodStep {
  op: 'period';
  similarity: Float32Array;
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
  /** Work space: the peak last fitted. */
  peak: Float64Array;
  /** 0 if there is no peak. */
  hz: Float32Array;
  confidence: Float32Array;
}

// The places in `PeriodStep.peak`.
const POSITION = 0;
const HEIGHT = 1;

/** A peak of white noise that lies halfway between two lags shows 2/π of its height at them. */
const LEAST_SHOWN = 0.6;
/** A tone whose period is 2.5 lags shows cos(2π/5) of it, and no other shows less. */
const LEAST_SHOWN_BY_TONE = 0.3;
/** A part of the sound with less than about this share of its power is a whine beside the note, and no pitch. */
const FAINT_SHARE = 0.1;
/** A tone with a shorter period has no second harmonic under half the rate, so its similarity is a cosine. */
const SHORTEST_COMPLEX_PERIOD = 4;

export function period(step: PeriodStep): void {
  const { similarity, costs, peak, hz, confidence } = step;
  hz[0] = 0;
  confidence[0] = 0;
  if (step.energy[0]! < step.leastEnergy) return;

  let bestScore = Number.NEGATIVE_INFINITY;
  // No lag under this bar can be the best peak. Most are, which makes the search quick.
  let bar = 0;
  let sum = similarity[0]! / 2;
  const end = costs.length;
  for (let lag = 1; lag < end; lag++) {
    const value = similarity[lag]!;
    sum += value;
    if (value <= bar) continue;
    const heightNeeded = bestScore + costs[lag]!;
    if (heightNeeded >= 1) return;
    bar = Math.max(0, LEAST_SHOWN * heightNeeded);
    if (value <= bar || value <= similarity[lag - 1]! || value < similarity[lag + 1]!) continue;

    fitPeak(step, lag);
    // As in YIN, a peak counts from the mean of the shorter lags: slow rumble is similar to itself at all of them.
    const mean = (sum - value / 2) / lag;
    const height = Math.min(((1 + FAINT_SHARE) * (peak[HEIGHT]! - mean)) / (1 + FAINT_SHARE - mean), peak[HEIGHT]!, 1);
    if (height > Math.max(heightNeeded, 0) && peak[POSITION]! >= step.shortestPeriod) {
      bestScore = height - costs[lag]!;
      hz[0] = step.lagRate / peak[POSITION]!;
      confidence[0] = height;
    }
  }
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
    for (let tap = 0; tap < halfwayWeights.length; tap++) {
      const weight = halfwayWeights[tap]!;
      early += weight * (similarity[Math.abs(lag - 1 - tap)]! + similarity[lag + tap]!);
      late += weight * (similarity[Math.abs(lag - tap)]! + similarity[lag + 1 + tap]!);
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
  peak[POSITION] = lag + shift + (spacing * Math.atan2(quadrature, top)) / Math.acos(cosine);
  peak[HEIGHT] = Math.min(Math.sqrt(top * top + quadrature * quadrature), top / LEAST_SHOWN_BY_TONE);
}
