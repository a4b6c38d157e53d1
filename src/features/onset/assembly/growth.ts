// The twin of `growth` in `run/growth.ts`, which says what it computes.
import { SMOOTHER_FLOOR } from '../../../engine/limits';
import {
  add,
  atLeast,
  bytes,
  Floats,
  largestLane,
  mul,
  mulAdd,
  splat,
  sub,
  VECTOR,
} from '../../../engine/simd/assembly/vector';
import { EARLY_ROWS, LARGEST_HELD_RATIO, LARGEST_MEAN_INPUT } from '../run/limits';

@unmanaged
export class GrowthStep {
  powers: Floats;
  /** A multiple of four. */
  bands: i32;
  past: Floats;
  rows: i32;
  comparedRows: i32;
  held: Floats;
  means: Floats;
  output: Floats;
  neighbourShare: f32;
  heldShare: f32;
  heldRetention: f32;
  silence: f32;
  loudestShare: f32;
  meanShare: f32;
  smoothing: f32;
}

export function growth(step: GrowthStep): void {
  compare(step);
  remember(step);
}

/** The largest of the values, in every lane. */
function largestOf(values: Floats, size: usize): v128 {
  let lanes = splat(0);
  for (let at: usize = 0; at < size; at += VECTOR) lanes = atLeast(lanes, v128.load(values + at));
  return largestLane(lanes);
}

function compare(step: GrowthStep): void {
  const rowSize = bytes(step.bands);
  const comparedStart = step.past + usize(EARLY_ROWS) * rowSize;
  const comparedEnd = comparedStart + usize(step.comparedRows) * rowSize;
  const silence = splat(step.silence);
  const sharedFloor = mulAdd(splat(step.loudestShare), largestOf(step.powers, rowSize), silence);
  const meanShare = splat(step.meanShare);
  const smoothing = splat(step.smoothing);
  const largestMeanInput = splat(f32(LARGEST_MEAN_INPUT));
  const largestHeldRatio = splat(f32(LARGEST_HELD_RATIO));
  const heldShare = splat(step.heldShare);
  const heldRetention = splat(step.heldRetention);
  const least = splat(f32(SMOOTHER_FLOOR));
  for (let band: usize = 0; band < rowSize; band += VECTOR) {
    const held = v128.load(step.held + band);
    let peak = mul(heldShare, held);
    for (let at = comparedStart + band; at < comparedEnd; at += rowSize) peak = atLeast(peak, v128.load(at));
    const power = v128.load(step.powers + band);
    const mean = v128.load(step.means + band);
    const floor = mulAdd(meanShare, mean, sharedFloor);
    v128.store(step.output + band, f32x4.div(add(power, floor), add(peak, floor)));

    const usual = add(mean, silence);
    const lastingPower = f32x4.pmin(power, mul(largestMeanInput, add(v128.load(step.past + band), usual)));
    const nextMean = mulAdd(smoothing, sub(lastingPower, mean), mean);
    v128.store(step.means + band, atLeast(nextMean, least));
    const newestCompared = v128.load(comparedEnd - rowSize + band);
    const nextHeld = atLeast(atLeast(mul(heldRetention, held), newestCompared), least);
    v128.store(step.held + band, f32x4.pmin(nextHeld, mul(largestHeldRatio, add(power, usual))));
  }
}

function remember(step: GrowthStep): void {
  const rowSize = bytes(step.bands);
  const olderSize = usize(step.rows - 1) * rowSize;
  memory.copy(step.past, step.past + rowSize, olderSize);

  const newestRow = step.past + olderSize;
  const share = splat(step.neighbourShare);
  let previous = splat(0);
  let powers = v128.load(step.powers);
  for (let band: usize = 0; band < rowSize; band += VECTOR) {
    const next = band + VECTOR < rowSize ? v128.load(step.powers + band, VECTOR) : splat(0);
    const below = f32x4.shuffle(previous, powers, 3, 4, 5, 6);
    const above = f32x4.shuffle(powers, next, 1, 2, 3, 4);
    v128.store(newestRow + band, atLeast(powers, mul(share, atLeast(below, above))));
    previous = powers;
    powers = next;
  }
}
