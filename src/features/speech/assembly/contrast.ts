import { bytes, Floats, Ints, mul, mulAdd, splat, sub, VECTOR } from '../../../engine/simd/assembly/vector';
import { FAST_SMOOTHING, LEVEL_GAIN, SLOW_GAIN, SLOW_SMOOTHING, USUAL_LEVEL, VIEWS } from './constants';

@unmanaged
export class ContrastStep {
  levels: Floats;
  bands: i32;
  slowMeans: Floats;
  fastMeans: Floats;
  hasStarted: Ints;
  output: Floats;
}

/** Moves the means at this address towards `levels`, and returns how far the levels still lie over them. */
function excessOver(means: Floats, levels: v128, smoothing: f32): v128 {
  const before = v128.load(means);
  const after = mulAdd(splat(smoothing), sub(levels, before), before);
  v128.store(means, after);
  return sub(levels, after);
}

export function contrast(step: ContrastStep): void {
  const size = bytes(step.bands);
  if (!load<i32>(step.hasStarted)) {
    memory.copy(step.slowMeans, step.levels, size);
    memory.copy(step.fastMeans, step.levels, size);
    store<i32>(step.hasStarted, 1);
  }
  for (let at: usize = 0; at < size; at += VECTOR) {
    const levels = v128.load(step.levels + at);
    const overSlow = excessOver(step.slowMeans + at, levels, f32(SLOW_SMOOTHING));
    const overFast = excessOver(step.fastMeans + at, levels, f32(FAST_SMOOTHING));
    const out = step.output + at * VIEWS;
    v128.store(out, mul(splat(f32(LEVEL_GAIN)), sub(levels, splat(f32(USUAL_LEVEL)))));
    v128.store(out, mul(splat(f32(SLOW_GAIN)), overSlow), VECTOR);
    v128.store(out, overFast, 2 * VECTOR);
  }
}
