import { exp2 } from '../../../engine/simd/assembly/math';
import { add, atLeast, bytes, Floats, mul, mulAdd, splat, VECTOR } from '../../../engine/simd/assembly/vector';

@unmanaged
export class UnitStep {
  input: Floats;
  units: i32;
  output: Floats;
}

@unmanaged
export class LstmStep {
  gates: Floats;
  cells: Floats;
  units: i32;
  output: Floats;
}

function sigmoid(x: v128): v128 {
  return f32x4.div(splat(1), add(splat(1), exp2(mul(x, splat(f32(-Math.LOG2E))))));
}

/** tanh x = 2σ(2x) − 1 */
function tanh(x: v128): v128 {
  return mulAdd(splat(2), sigmoid(add(x, x)), splat(-1));
}

export function rectify(step: UnitStep): void {
  for (let at: usize = 0; at < bytes(step.units); at += VECTOR) {
    v128.store(step.output + at, atLeast(v128.load(step.input + at), splat(0)));
  }
}

export function logistic(step: UnitStep): void {
  for (let at: usize = 0; at < bytes(step.units); at += VECTOR) {
    v128.store(step.output + at, sigmoid(v128.load(step.input + at)));
  }
}

export function lstm(step: LstmStep): void {
  const size = bytes(step.units);
  for (let at: usize = 0; at < size; at += VECTOR) {
    const gates = step.gates + at;
    const admitted = mul(sigmoid(v128.load(gates)), tanh(v128.load(gates + 2 * size)));
    const cells = mulAdd(sigmoid(v128.load(gates + size)), v128.load(step.cells + at), admitted);
    v128.store(step.cells + at, cells);
    v128.store(step.output + at, mul(sigmoid(v128.load(gates + 3 * size)), tanh(cells)));
  }
}
