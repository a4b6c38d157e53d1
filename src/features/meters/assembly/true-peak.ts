import {
  add,
  atLeast,
  bytes,
  FLOAT,
  Floats,
  firstLanes,
  Ints,
  largestLane,
  mul,
  mulAdd,
  sub,
  VECTOR,
} from '../../../engine/simd/assembly/vector';
import { HALF_TAPS } from './limits';

/** V8 would build the mask of `f32x4.abs` anew for each vector. */
const ALL_BUT_SIGN = 0x7fffffff;

@unmanaged
export class PeakStep {
  rows: Floats;
  rowLength: i32;
  rowCount: Ints;
  weights: Floats;
  peak: Floats;
}

export function peakOfSamples(step: PeakStep, start: i32, end: i32): void {
  let peak = v128.load32_splat(step.peak);
  for (let row = 0; row < load<i32>(step.rowCount); row++) {
    let at = step.rows + bytes(row * step.rowLength + start);
    let left = end - start;
    for (; left > 4; left -= 4, at += VECTOR) peak = atLeast(peak, magnitude(v128.load(at)));
    peak = atLeast(peak, firstLanes(magnitude(v128.load(at)), left));
  }
  v128.store32_lane(step.peak, largestLane(peak), 0);
}

export function peakBetweenSamples(step: PeakStep, start: i32, end: i32): void {
  const weights = step.weights;
  let peak = v128.load32_splat(step.peak);
  for (let row = 0; row < load<i32>(step.rowCount); row++) {
    let oldest = step.rows + bytes(row * step.rowLength + start - (2 * HALF_TAPS - 1));
    for (let left = end - start; left > 0; left -= 4, oldest += VECTOR) {
      let peaks = peaksInGaps(oldest, weights);
      if (left < 4) peaks = firstLanes(peaks, left);
      peak = atLeast(peak, peaks);
    }
  }
  v128.store32_lane(step.peak, largestLane(peak), 0);
}

/** For four gaps in a row, the largest of the three values in each. V8 would not unroll a loop over the six taps. */
function peaksInGaps(oldest: Floats, weights: Floats): v128 {
  let early = v128.load(oldest, 5 * FLOAT);
  let late = v128.load(oldest, 6 * FLOAT);
  let middle = mul(v128.load(weights, 0 * VECTOR), add(early, late));
  let even = mul(v128.load(weights, 1 * VECTOR), add(early, late));
  let odd = mul(v128.load(weights, 2 * VECTOR), sub(early, late));

  early = v128.load(oldest, 4 * FLOAT);
  late = v128.load(oldest, 7 * FLOAT);
  middle = mulAdd(v128.load(weights, 3 * VECTOR), add(early, late), middle);
  even = mulAdd(v128.load(weights, 4 * VECTOR), add(early, late), even);
  odd = mulAdd(v128.load(weights, 5 * VECTOR), sub(early, late), odd);

  early = v128.load(oldest, 3 * FLOAT);
  late = v128.load(oldest, 8 * FLOAT);
  middle = mulAdd(v128.load(weights, 6 * VECTOR), add(early, late), middle);
  even = mulAdd(v128.load(weights, 7 * VECTOR), add(early, late), even);
  odd = mulAdd(v128.load(weights, 8 * VECTOR), sub(early, late), odd);

  early = v128.load(oldest, 2 * FLOAT);
  late = v128.load(oldest, 9 * FLOAT);
  middle = mulAdd(v128.load(weights, 9 * VECTOR), add(early, late), middle);
  even = mulAdd(v128.load(weights, 10 * VECTOR), add(early, late), even);
  odd = mulAdd(v128.load(weights, 11 * VECTOR), sub(early, late), odd);

  early = v128.load(oldest, 1 * FLOAT);
  late = v128.load(oldest, 10 * FLOAT);
  middle = mulAdd(v128.load(weights, 12 * VECTOR), add(early, late), middle);
  even = mulAdd(v128.load(weights, 13 * VECTOR), add(early, late), even);
  odd = mulAdd(v128.load(weights, 14 * VECTOR), sub(early, late), odd);

  early = v128.load(oldest, 0 * FLOAT);
  late = v128.load(oldest, 11 * FLOAT);
  middle = mulAdd(v128.load(weights, 15 * VECTOR), add(early, late), middle);
  even = mulAdd(v128.load(weights, 16 * VECTOR), add(early, late), even);
  odd = mulAdd(v128.load(weights, 17 * VECTOR), sub(early, late), odd);

  return atLeast(magnitude(middle), add(magnitude(even), magnitude(odd)));
}

function magnitude(values: v128): v128 {
  return v128.and(values, i32x4.splat(ALL_BUT_SIGN));
}
