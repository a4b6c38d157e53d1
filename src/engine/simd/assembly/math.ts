import { add, atLeast, atMost, mul, mulAdd, splat, sub } from './vector';

const MANTISSA_BITS = 23;
const SQRT_HALF_BITS = 0x3f3504f3;
/** Adding 1.5 · 2²³ rounds a float to a whole number, and leaves that number in its low bits. */
const ROUNDER: f32 = 12582912;

/** log₂ x for a positive, normal x. With x = 2ᵉ·m and s = (m − 1)/(m + 1), ln m = 2(s + s³/3 + s⁵/5 + …). */
export function log2(x: v128): v128 {
  // Splitting at √½ keeps |s| under 0.172, where four terms are exact to a float.
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(SQRT_HALF_BITS)), MANTISSA_BITS);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, MANTISSA_BITS));
  const s = f32x4.div(sub(mantissa, splat(1)), add(mantissa, splat(1)));
  const square = mul(s, s);
  let series = mulAdd(square, splat(f32(2 / Math.LN2 / 7)), splat(f32(2 / Math.LN2 / 5)));
  series = mulAdd(square, series, splat(f32(2 / Math.LN2 / 3)));
  series = mulAdd(square, series, splat(f32(2 / Math.LN2)));
  return mulAdd(s, series, f32x4.convert_i32x4_s(exponent));
}

/** 2ˣ, held within the normal floats. With x = n + t/ln 2, it is 2ⁿ(1 + t + t²/2! + …). */
export function exp2(x: v128): v128 {
  const bounded = atMost(atLeast(x, splat(-124)), splat(124));
  const rounded = add(bounded, splat(ROUNDER));
  const t = mul(sub(bounded, sub(rounded, splat(ROUNDER))), splat(f32(Math.LN2)));
  let series = mulAdd(t, splat(1.0 / 720), splat(1.0 / 120));
  series = mulAdd(t, series, splat(1.0 / 24));
  series = mulAdd(t, series, splat(1.0 / 6));
  series = mulAdd(t, series, splat(1.0 / 2));
  series = mulAdd(t, series, splat(1));
  series = mulAdd(t, series, splat(1));
  return i32x4.add(series, i32x4.shl(rounded, MANTISSA_BITS));
}

/** xʸ for x ≥ 0 and y > 0. */
export function pow(x: v128, y: v128): v128 {
  return v128.and(exp2(mul(y, log2(x))), f32x4.gt(x, splat(0)));
}
