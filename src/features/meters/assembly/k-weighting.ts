import { bytes, FLOAT, Floats, Ints, VECTOR } from '../../../engine/simd/assembly/vector';
import { SMALLEST_STATE } from './limits';

/** The address of an array of `f64`. */
type Doubles = usize;
const DOUBLE: usize = 8;

/** The filters of two channels, one in each lane. x goes through the shelf to y, and y through the high-pass to z. */
@unmanaged
class FilterPair {
  b0: v128;
  b1: v128;
  b2: v128;
  a1: v128;
  a2: v128;
  c1: v128;
  c2: v128;
  x1: v128;
  x2: v128;
  y1: v128;
  y2: v128;
  z1: v128;
  z2: v128;
}

@unmanaged
export class WeighStep {
  rows: Floats;
  rowLength: i32;
  rowCount: Ints;
  filters: Doubles;
  energy: Doubles;
  energyAt: Ints;
}

export function weighChannels(step: WeighStep, start: i32, end: i32): void {
  const energy = step.energy + DOUBLE * usize(load<i32>(step.energyAt));
  const rowBytes = bytes(step.rowLength);
  const rowCount = load<i32>(step.rowCount);
  const count = end - start;
  fill(energy + DOUBLE, count, load<f64>(energy));
  for (let row = 0; row < rowCount; row += 2) {
    const filters = changetype<FilterPair>(step.filters + usize(row / 2) * offsetof<FilterPair>());
    const first = step.rows + usize(row) * rowBytes + bytes(start);
    addEnergy(filters, first, first + rowBytes, count, energy + DOUBLE);
  }
}

function fill(values: Doubles, count: i32, value: f64): void {
  const pair = f64x2.splat(value);
  for (let at: usize = 0; at < DOUBLE * usize(count & ~1); at += VECTOR) v128.store(values + at, pair);
  store<f64>(values + DOUBLE * usize(count - 1), value);
}

/** Adds the running sum of z² to `energy`. Each filter takes its newest output last, as the next sample waits for that. */
function addEnergy(filters: FilterPair, first: Floats, second: Floats, count: i32, energy: Doubles): void {
  const b0 = filters.b0;
  const b1 = filters.b1;
  const b2 = filters.b2;
  const a1 = filters.a1;
  const a2 = filters.a2;
  const c1 = filters.c1;
  const c2 = filters.c2;
  let x1 = filters.x1;
  let x2 = filters.x2;
  let y1 = filters.y1;
  let y2 = filters.y2;
  let z1 = filters.z1;
  let z2 = filters.z2;
  let sum: f64 = 0;
  const end = first + bytes(count);
  do {
    const x = f64x2.promote_low_f32x4(v128.load32_lane(second, v128.load32_zero(first), 1));
    const fed = plus(plus(times(b0, x), times(b1, x1)), times(b2, x2));
    const y = minus(minus(fed, times(a2, y2)), times(a1, y1));
    const curvature = minus(minus(y, y1), minus(y1, y2));
    const z = minus(minus(curvature, times(c2, z2)), times(c1, z1));
    const squares = times(z, z);
    sum += f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
    store<f64>(energy, load<f64>(energy) + sum);
    x2 = x1;
    x1 = x;
    y2 = y1;
    y1 = y;
    z2 = z1;
    z1 = z;
    first += FLOAT;
    second += FLOAT;
    energy += DOUBLE;
  } while (first < end);
  filters.x1 = x1;
  filters.x2 = x2;
  filters.y1 = settle(y1);
  filters.y2 = settle(y2);
  filters.z1 = settle(z1);
  filters.z2 = settle(z2);
}

function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

function settle(state: v128): v128 {
  return v128.and(state, f64x2.gt(f64x2.abs(state), f64x2.splat(SMALLEST_STATE)));
}
