// The twin of the loop in `run/peaks.ts`, which says what it computes.
import {
  add,
  atLeast,
  atMost,
  bytes,
  FLOAT,
  Floats,
  largestLane,
  mulAdd,
  splat,
  sub,
  total,
  VECTOR,
} from '../../../engine/simd/assembly/vector';
import { GROUP_SIZE, MOST_HIDDEN } from './limits';

@unmanaged
export class PeaksStep {
  similarity: Floats;
  ceilings: Floats;
  highest: Floats;
  sums: Floats;
  groups: i32;
}

export function findPeaks(step: PeaksStep): void {
  const similarity = step.similarity;
  const ceilings = step.ceilings;
  const end = bytes(step.groups);
  const zeros = splat(0);
  const mostHidden = splat(f32(MOST_HIDDEN));
  let group: usize = 0;
  let lag: usize = 0;
  do {
    const groupEnd = lag + bytes(GROUP_SIZE);
    let highest = zeros;
    let sum = zeros;
    do {
      const top = v128.load(similarity + lag);
      const rise = sub(top, v128.load(similarity + lag - FLOAT));
      const fall = sub(top, v128.load(similarity + lag, FLOAT));
      const isPeak = v128.and(f32x4.gt(atMost(top, rise), zeros), f32x4.ge(fall, zeros));
      const ceiling = v128.and(isPeak, mulAdd(mostHidden, add(rise, fall), top));
      v128.store(ceilings + lag, ceiling);
      highest = atLeast(highest, ceiling);
      sum = add(sum, top);
      lag += VECTOR;
    } while (lag < groupEnd);
    store<f32>(step.highest + group, f32x4.extract_lane(largestLane(highest), 0));
    store<f32>(step.sums + group, total(sum));
    group += FLOAT;
  } while (group < end);
}
