// Arithmetic on four floats at a time. The optimiser inlines all of it.

/** The address of an array of `f32`. */
export type Floats = usize;
/** The address of an array of `i32`. */
export type Ints = usize;

export const FLOAT: usize = 4;
export const VECTOR: usize = 16;

export function bytes(floats: i32): usize {
  return usize(floats) * FLOAT;
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** a · b + c, rounded twice: a fused one would give different bits on different machines. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

// The pseudo-minimum and -maximum are one instruction on x86; the IEEE ones are eight.
export function atMost(a: v128, limit: v128): v128 {
  return f32x4.pmin(a, limit);
}

export function atLeast(a: v128, limit: v128): v128 {
  return f32x4.pmax(a, limit);
}

/** a0 b0 a1 b1 */
export function zipLow(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 0, 4, 1, 5);
}

/** a2 b2 a3 b3 */
export function zipHigh(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 2, 6, 3, 7);
}

/** a0 a1 b0 b1 */
export function lowHalves(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 0, 1, 4, 5);
}

/** a2 a3 b2 b3 */
export function highHalves(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 2, 3, 6, 7);
}

export function reverse(a: v128): v128 {
  return f32x4.shuffle(a, a, 3, 2, 1, 0);
}

/** Σa Σb Σc Σd */
export function sums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = add(zipLow(a, b), zipHigh(a, b));
  const cd = add(zipLow(c, d), zipHigh(c, d));
  return add(lowHalves(ab, cd), highHalves(ab, cd));
}

export function total(a: v128): f32 {
  const pairs = add(a, reverse(a));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** `a` with only its first `count` lanes; the others are zero. */
export function firstLanes(a: v128, count: i32): v128 {
  return v128.and(a, i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3)));
}

/** The largest lane of `a`, in every lane. */
export function largestLane(a: v128): v128 {
  const pairs = atLeast(a, reverse(a));
  return atLeast(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2));
}
