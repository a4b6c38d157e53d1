import { log2 } from '../../../engine/simd/assembly/math';
import { add, bytes, Floats, Ints, mul, mulAdd, splat, sub, VECTOR } from '../../../engine/simd/assembly/vector';
import { FAST_GAIN, FAST_SMOOTHING, LEVEL_GAIN, SILENCE, SLOW_SMOOTHING, USUAL_LEVEL, VIEWS } from './constants';

@unmanaged
export class ContrastStep {
  bands: Floats;
  length: i32;
  slowMeans: Floats;
  fastMeans: Floats;
  hasStarted: Ints;
  output: Floats;
}

function ln(x: v128): v128 {
  return mul(log2(x), splat(f32(Math.LN2)));
}

/** Moves the means at this address towards `power`, and returns its contrast with them. */
function contrastWith(means: Floats, power: v128, smoothing: f32): v128 {
  const before = v128.load(means);
  const after = mulAdd(splat(smoothing), sub(power, before), before);
  v128.store(means, after);
  return ln(mulAdd(splat(0.5), f32x4.div(power, after), splat(0.5)));
}

export function contrast(step: ContrastStep): void {
  const hasStarted = load<i32>(step.hasStarted);
  const slowSmoothing = f32(hasStarted ? SLOW_SMOOTHING : 1.0);
  const fastSmoothing = f32(hasStarted ? FAST_SMOOTHING : 1.0);
  store<i32>(step.hasStarted, 1);
  for (let at: usize = 0; at < bytes(step.length); at += VECTOR) {
    const power = add(v128.load(step.bands + at), splat(f32(SILENCE)));
    const slowContrast = contrastWith(step.slowMeans + at, power, slowSmoothing);
    const fastContrast = contrastWith(step.fastMeans + at, power, fastSmoothing);
    const out = step.output + at * VIEWS;
    v128.store(out, mul(splat(f32(LEVEL_GAIN)), sub(ln(power), splat(f32(USUAL_LEVEL)))));
    v128.store(out, slowContrast, VECTOR);
    v128.store(out, mul(splat(f32(FAST_GAIN)), fastContrast), 2 * VECTOR);
  }
}
