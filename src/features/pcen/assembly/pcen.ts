import { SMOOTHER_FLOOR } from '../../../engine/limits';
import { exp2, log2, pow } from '../../../engine/simd/assembly/math';
import {
  add,
  atLeast,
  atMost,
  bytes,
  Floats,
  mul,
  mulAdd,
  splat,
  sub,
  VECTOR,
} from '../../../engine/simd/assembly/vector';
import { PCEN_CEILING } from './limits';

@unmanaged
class Smoothing {
  next: f32;
  later: f32;
}

@unmanaged
export class PcenStep {
  input: Floats;
  tracked: Floats;
  output: Floats;
  bands: i32;
  smoother: Floats;
  smoothing: Smoothing;
  scale: f32;
  gain: f32;
  bias: f32;
  power: f32;
  epsilon: f32;
}

/** (E / (ε + M)^α + δ)^r − δ^r, in short loops: the processor overlaps their turns, and they fit its registers. */
export function pcen(step: PcenStep): void {
  smoothLogarithms(step);
  divide(step);
  if (step.power === 0.5 && step.bias > 0) compressByRoot(step);
  else compress(step);
}

/** Updates M, and leaves log₂(ε + M) in the output. */
function smoothLogarithms(step: PcenStep): void {
  const taken = splat(step.smoothing.next * step.scale);
  const kept = splat(1 - step.smoothing.next);
  step.smoothing.next = step.smoothing.later;
  const epsilon = splat(step.epsilon);
  const tracked = step.tracked;
  const smoother = step.smoother;
  const output = step.output;
  const size = bytes(step.bands);
  let at: usize = 0;
  do {
    const mixed = mulAdd(kept, v128.load(smoother + at), mul(taken, v128.load(tracked + at)));
    const smoothed = atMost(atLeast(mixed, splat(f32(SMOOTHER_FLOOR))), splat(f32(PCEN_CEILING)));
    v128.store(smoother + at, smoothed);
    v128.store(output + at, log2(add(epsilon, smoothed)));
    at += VECTOR;
  } while (at < size);
}

/** Leaves G = E / (ε + M)^α in the output. */
function divide(step: PcenStep): void {
  const scale = splat(step.scale);
  const exponent = splat(-step.gain);
  const end = step.output + bytes(step.bands);
  let at = step.input;
  let out = step.output;
  do {
    const ratio = mul(mul(scale, v128.load(at)), exp2(mul(exponent, v128.load(out))));
    v128.store(out, atMost(ratio, splat(f32(PCEN_CEILING))));
    at += VECTOR;
    out += VECTOR;
  } while (out < end);
}

/** √(G + δ) − √δ, as a quotient that loses no digits when G is small. */
function compressByRoot(step: PcenStep): void {
  const bias = splat(step.bias);
  const atSilence = f32x4.sqrt(bias);
  const end = step.output + bytes(step.bands);
  let out = step.output;
  do {
    const ratio = v128.load(out);
    v128.store(out, f32x4.div(ratio, add(f32x4.sqrt(add(ratio, bias)), atSilence)));
    out += VECTOR;
  } while (out < end);
}

/** (G + δ)^r − δ^r, or ln(1 + G) for r = 0. Where G/δ is small, the binomial series avoids the cancellation. */
function compress(step: PcenStep): void {
  const logarithmic = step.power === 0;
  const power = splat(step.power);
  const bias = splat(logarithmic ? 1 : step.bias);
  const atSilence = pow(bias, power);
  const slope = logarithmic ? bias : mul(power, atSilence);
  const second = splat((step.power - 1) / 2);
  const third = splat((step.power - 2) / 3);
  const end = step.output + bytes(step.bands);
  let out = step.output;
  do {
    const ratio = v128.load(out);
    const sum = add(ratio, bias);
    const direct = logarithmic ? mul(log2(sum), splat(f32(Math.LN2))) : sub(pow(sum, power), atSilence);
    const u = f32x4.div(ratio, bias);
    const series = mul(mul(slope, u), mulAdd(mul(second, u), mulAdd(third, u, splat(1)), splat(1)));
    v128.store(out, v128.bitselect(series, direct, f32x4.lt(u, splat(0.03))));
    out += VECTOR;
  } while (out < end);
}
