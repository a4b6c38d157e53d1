// The twin of the loop in `run/wide-candidates.ts`, which says what it computes.
import {
  add,
  bytes,
  FLOAT,
  Floats,
  Ints,
  mulAdd,
  reverse,
  splat,
  total,
  VECTOR,
} from '../../../engine/simd/assembly/vector';
import {
  CLEAN_MARGIN,
  FAINT_SHARE,
  GROUP_SIZE,
  HALFWAY_TAPS,
  LEAST_RIVALLED,
  LEAST_SHOWN_BY_TONE,
  MARGIN_PER_NOISE,
  MOST_WIDE_CANDIDATES,
  SHORTEST_COMPLEX_PERIOD,
} from './limits';

/** The address of an array of `f64`. */
type Doubles = usize;

@unmanaged
export class WideCandidatesStep {
  similarity: Floats;
  ceilings: Floats;
  highest: Floats;
  sums: Floats;
  shortestPeriod: f32;
  costs: Floats;
  lags: i32;
  halfwayWeights: Floats;
  energy: Floats;
  leastEnergy: f32;
  scores: Doubles;
  counts: Ints;
  periods: Doubles;
  wide: Doubles;
}

function floatAt(array: Floats, index: i32): f64 {
  return f64(load<f32>(array + bytes(index)));
}

function doubleAt(array: Doubles, index: i32): f64 {
  return load<f64>(array + index * sizeof<f64>());
}

function setDouble(array: Doubles, index: i32, value: f64): void {
  store<f64>(array + index * sizeof<f64>(), value);
}

export function wideCandidates(step: WideCandidatesStep): void {
  store<i32>(step.counts, 0);
  store<i32>(step.counts, 0, sizeof<i32>());
  if (load<f32>(step.energy) < step.leastEnergy) return;

  let bar: f64 = -Infinity;
  let sumBefore = -floatAt(step.similarity, 0) / 2;
  for (let group = 0, first = 0; first < step.lags; group++, first += GROUP_SIZE) {
    const heightNeeded = bar + floatAt(step.costs, first);
    if (heightNeeded >= 1) break;
    const ceiling = floatAt(step.highest, group);
    if (ceiling > heightNeeded && ceiling > 0) bar = searchGroup(step, first, sumBefore, bar);
    sumBefore += floatAt(step.sums, group);
  }

  let count = load<i32>(step.counts);
  while (count > 1 && doubleAt(step.scores, count - 1) < bar) count--;
  store<i32>(step.counts, count);
  store<i32>(step.counts, count, sizeof<i32>());
}

/** Tries each peak among the lags from `first`, and returns the new bar. */
function searchGroup(step: WideCandidatesStep, first: i32, sumBefore: f64, oldBar: f64): f64 {
  const end = min(first + GROUP_SIZE, step.lags);
  let bar = oldBar;
  let sum = sumBefore;
  for (let lag = first; lag < end; lag++) {
    const top = floatAt(step.similarity, lag);
    sum += top;
    const ceiling = floatAt(step.ceilings, lag);
    if (ceiling <= 0 || lag === 0 || ceiling <= bar + floatAt(step.costs, lag)) continue;
    bar = tryPeak(step, lag, (sum - top / 2) / f64(lag), bar);
  }
  return bar;
}

/** The similarity halfway between `lag` and the next. */
function halfwayAfter(step: WideCandidatesStep, lag: i32): f64 {
  if (lag < HALFWAY_TAPS) {
    // The similarity is mirrored at lag 0.
    let sum: f64 = 0;
    for (let tap = 0; tap < HALFWAY_TAPS; tap++) {
      const pair = floatAt(step.similarity, abs(lag - tap)) + floatAt(step.similarity, lag + 1 + tap);
      sum += floatAt(step.halfwayWeights, tap) * pair;
    }
    return sum;
  }
  const above = step.similarity + bytes(lag) + FLOAT;
  let sums = splat(0);
  for (let tap: usize = 0; tap < bytes(HALFWAY_TAPS); tap += VECTOR) {
    const pairs = add(reverse(v128.load(above - tap - VECTOR)), v128.load(above + tap));
    sums = mulAdd(v128.load(step.halfwayWeights + tap), pairs, sums);
  }
  return f64(total(sums));
}

/** Puts the peak at this lag in the list, if it is among the best so far, and returns the new bar. */
function tryPeak(step: WideCandidatesStep, lag: i32, mean: f64, bar: f64): f64 {
  let middle = f64(lag);
  let spacing: f64 = 1;
  let leastCosine = -0.999;
  let before = floatAt(step.similarity, lag - 1);
  let top = floatAt(step.similarity, lag);
  let after = floatAt(step.similarity, lag + 1);
  if (lag >= SHORTEST_COMPLEX_PERIOD) {
    const early = halfwayAfter(step, lag - 1);
    const late = halfwayAfter(step, lag);
    spacing = 0.5;
    leastCosine = 0;
    if (early > top && early > late) {
      middle -= spacing;
      after = top;
      top = early;
    } else if (late > top) {
      middle += spacing;
      before = top;
      top = late;
    } else {
      before = early;
      after = late;
    }
  }
  const cosine = min(max((before + after) / (2 * top), leastCosine), 1 - 1e-12);
  const quadrature = (after - before) / (2 * sqrt(1 - cosine * cosine));
  const fitted = min(sqrt(top * top + quadrature * quadrature), top / LEAST_SHOWN_BY_TONE);

  const cost = floatAt(step.costs, lag);
  const height = min(min(((1 + FAINT_SHARE) * (fitted - mean)) / (1 + FAINT_SHARE - mean), fitted), 1);
  if (height <= 0 || height <= bar + cost) return bar;
  const period = middle + (spacing * Math.atan(quadrature / top)) / Math.acos(cosine);
  return period < step.shortestPeriod ? bar : insert(step, period, height, height - cost);
}

function insert(step: WideCandidatesStep, period: f64, height: f64, score: f64): f64 {
  const last = MOST_WIDE_CANDIDATES - 1;
  let place = min(load<i32>(step.counts), last);
  const isFull = place === last;
  store<i32>(step.counts, place + 1);
  for (; place > 0 && doubleAt(step.scores, place - 1) < score; place--) {
    setDouble(step.scores, place, doubleAt(step.scores, place - 1));
    setDouble(step.periods, place, doubleAt(step.periods, place - 1));
    setDouble(step.wide, place, doubleAt(step.wide, place - 1));
  }
  setDouble(step.scores, place, score);
  setDouble(step.periods, place, period);
  setDouble(step.wide, place, height);

  const bestHeight = doubleAt(step.wide, 0);
  const margin: f64 = bestHeight < LEAST_RIVALLED ? 0 : CLEAN_MARGIN + MARGIN_PER_NOISE * (1 - bestHeight);
  const rivalScore = doubleAt(step.scores, 0) - margin;
  return isFull ? max(rivalScore, doubleAt(step.scores, last)) : rivalScore;
}
