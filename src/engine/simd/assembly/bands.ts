import { log2, pow } from './math';
import { add, atLeast, bytes, Floats, firstLanes, Ints, mul, mulAdd, splat, sums, total, VECTOR } from './vector';

@unmanaged
class RowGroup {
  length: i32;
  firstColumn: i32;
  secondColumn: i32;
  thirdColumn: i32;
  fourthColumn: i32;
}

@unmanaged
export class ProductStep {
  input: Floats;
  output: Floats;
  rows: i32;
  groups: Ints;
  weights: Floats;
  isDense: i32;
}

export function product(step: ProductStep): void {
  if (step.isDense) denseProduct(step);
  else sparseProduct(step);
}

/** The same sums in the same order as `sparseProduct`, with one load of the input for four rows. */
function denseProduct(step: ProductStep): void {
  const run = step.input;
  const runEnd = run + bytes(changetype<RowGroup>(step.groups).length);
  const end = step.output + bytes(step.rows);
  let weights = step.weights;
  for (let out = step.output; out < end; out += VECTOR) {
    const head = v128.load(run);
    let first = mul(head, v128.load(weights));
    let second = mul(head, v128.load(weights, VECTOR));
    let third = mul(head, v128.load(weights, 2 * VECTOR));
    let fourth = mul(head, v128.load(weights, 3 * VECTOR));
    weights += 4 * VECTOR;
    for (let at = run + VECTOR; at < runEnd; at += VECTOR, weights += 4 * VECTOR) {
      const values = v128.load(at);
      first = mulAdd(values, v128.load(weights), first);
      second = mulAdd(values, v128.load(weights, VECTOR), second);
      third = mulAdd(values, v128.load(weights, 2 * VECTOR), third);
      fourth = mulAdd(values, v128.load(weights, 3 * VECTOR), fourth);
    }
    v128.store(out, sums(first, second, third, fourth));
  }
}

function sparseProduct(step: ProductStep): void {
  const input = step.input;
  const end = step.output + bytes(step.rows);
  let weights = step.weights;
  for (let out = step.output, next = step.groups; out < end; out += VECTOR, next += offsetof<RowGroup>()) {
    const group = changetype<RowGroup>(next);
    const firstRun = input + bytes(group.firstColumn);
    const secondRun = input + bytes(group.secondColumn);
    const thirdRun = input + bytes(group.thirdColumn);
    const fourthRun = input + bytes(group.fourthColumn);
    const size = bytes(group.length);
    let first = mul(v128.load(firstRun), v128.load(weights));
    let second = mul(v128.load(secondRun), v128.load(weights, VECTOR));
    let third = mul(v128.load(thirdRun), v128.load(weights, 2 * VECTOR));
    let fourth = mul(v128.load(fourthRun), v128.load(weights, 3 * VECTOR));
    weights += 4 * VECTOR;
    for (let at = VECTOR; at < size; at += VECTOR, weights += 4 * VECTOR) {
      first = mulAdd(v128.load(firstRun + at), v128.load(weights), first);
      second = mulAdd(v128.load(secondRun + at), v128.load(weights, VECTOR), second);
      third = mulAdd(v128.load(thirdRun + at), v128.load(weights, 2 * VECTOR), third);
      fourth = mulAdd(v128.load(fourthRun + at), v128.load(weights, 3 * VECTOR), fourth);
    }
    v128.store(out, sums(first, second, third, fourth));
  }
}

@unmanaged
export class DotStep {
  left: Floats;
  right: Floats;
  length: i32;
  output: Floats;
}

export function dot(step: DotStep): void {
  const left = step.left;
  const right = step.right;
  const tail = bytes(step.length & ~3);
  // Four sums, since each addition must wait for the one before it.
  let first = firstLanes(mul(v128.load(left + tail), v128.load(right + tail)), step.length & 3);
  let second = splat(0);
  let third = second;
  let fourth = second;
  let at: usize = 0;
  for (; at + 4 * VECTOR <= tail; at += 4 * VECTOR) {
    first = mulAdd(v128.load(left + at), v128.load(right + at), first);
    second = mulAdd(v128.load(left + at, VECTOR), v128.load(right + at, VECTOR), second);
    third = mulAdd(v128.load(left + at, 2 * VECTOR), v128.load(right + at, 2 * VECTOR), third);
    fourth = mulAdd(v128.load(left + at, 3 * VECTOR), v128.load(right + at, 3 * VECTOR), fourth);
  }
  for (; at < tail; at += VECTOR) first = mulAdd(v128.load(left + at), v128.load(right + at), first);
  store<f32>(step.output, total(add(add(first, second), add(third, fourth))));
}

@unmanaged
export class AffineStep {
  input: Floats;
  output: Floats;
  length: i32;
  scale: Floats;
  shift: Floats;
}

export function affine(step: AffineStep): void {
  const input = step.input;
  const output = step.output;
  const scale = step.scale;
  const shift = step.shift;
  for (let at: usize = 0, size = bytes(step.length); at < size; at += VECTOR) {
    v128.store(output + at, mulAdd(v128.load(input + at), v128.load(scale + at), v128.load(shift + at)));
  }
}

@unmanaged
export class CurveStep {
  input: Floats;
  output: Floats;
  length: i32;
  offset: f32;
  floor: f32;
  gain: f32;
  bias: f32;
}

export function log(step: CurveStep): void {
  const offset = splat(step.offset);
  const floor = splat(step.floor);
  const gain = splat(step.gain * f32(Math.LN2));
  const bias = splat(step.bias);
  const end = step.output + bytes(step.length);
  let at = step.input;
  let out = step.output;
  do {
    v128.store(out, mulAdd(gain, log2(atLeast(add(v128.load(at), offset), floor)), bias));
    at += VECTOR;
    out += VECTOR;
  } while (out < end);
}

@unmanaged
export class PowerStep extends CurveStep {
  exponent: f32;
}

export function power(step: PowerStep): void {
  const offset = splat(step.offset);
  const floor = splat(step.floor);
  const gain = splat(step.gain);
  const bias = splat(step.bias);
  const exponent = step.exponent;
  const end = step.output + bytes(step.length);
  let at = step.input;
  let out = step.output;
  do {
    const base = atLeast(add(v128.load(at), offset), floor);
    v128.store(out, mulAdd(gain, exponent === 0.5 ? f32x4.sqrt(base) : pow(base, splat(exponent)), bias));
    at += VECTOR;
    out += VECTOR;
  } while (out < end);
}
