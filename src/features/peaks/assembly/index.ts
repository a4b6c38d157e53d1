import { fieldsOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { bytes, Floats, VECTOR } from '../../../engine/simd/assembly/vector';

@unmanaged
class ExtremesStep {
  input: Floats;
  length: i32;
  output: Floats;
}

function extremes(step: ExtremesStep): void {
  const end = step.input + bytes(step.length);
  let least = v128.load32_splat(step.input);
  let greatest = least;
  let at = step.input;
  for (; at + VECTOR <= end; at += VECTOR) {
    least = f32x4.pmin(least, v128.load(at));
    greatest = f32x4.pmax(greatest, v128.load(at));
  }
  // The padding after the last sample must not count.
  for (; at < end; at += bytes(1)) {
    least = f32x4.pmin(least, v128.load32_splat(at));
    greatest = f32x4.pmax(greatest, v128.load32_splat(at));
  }
  store<f32>(step.output, leastLane(least));
  store<f32>(step.output + bytes(1), -leastLane(f32x4.neg(greatest)));
}

function leastLane(values: v128): f32 {
  const lower = min(f32x4.extract_lane(values, 0), f32x4.extract_lane(values, 1));
  const upper = min(f32x4.extract_lane(values, 2), f32x4.extract_lane(values, 3));
  return min(lower, upper);
}

/** Runs the steps from address `first` to address `last`. This module has only one kind. */
export function run(first: usize, last: usize, _start: i32, _end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) extremes(fieldsOf<ExtremesStep>(step));
}
