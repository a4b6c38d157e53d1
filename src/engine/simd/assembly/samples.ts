import { LARGEST_SAMPLE, SMALLEST_SAMPLE } from '../../limits';
import { add, bytes, FLOAT, Floats, firstLanes, Ints, mul, splat, sub, total, VECTOR } from './vector';

/** V8 would build the mask of `f32x4.abs` anew for each vector. */
const ALL_BUT_SIGN = 0x7fffffff;

@unmanaged
export class AdmitStep {
  samples: Floats;
  scale: f32;
  badCount: Ints;
}

export function admit(step: AdmitStep, start: i32, end: i32): void {
  const scale = splat(step.scale);
  const last = step.samples + bytes(end);
  // The last vector may run over the end, where nothing must be counted.
  v128.store(last, splat(0));
  const first = step.samples + bytes(start);
  let at = first;
  let usableCounts = i32x4.splat(0);
  do {
    const samples = mul(v128.load(at), scale);
    const sizes = v128.and(samples, i32x4.splat(ALL_BUT_SIGN));
    const usable = f32x4.lt(sizes, splat(f32(LARGEST_SAMPLE)));
    v128.store(at, v128.and(samples, v128.and(usable, f32x4.gt(sizes, splat(f32(SMALLEST_SAMPLE))))));
    // A true lane is −1.
    usableCounts = i32x4.sub(usableCounts, usable);
    at += VECTOR;
  } while (at < last);
  store<i32>(step.badCount, i32((at - first) / FLOAT) - i32(total(f32x4.convert_i32x4_s(usableCounts))));
}

@unmanaged
export class CutStep {
  input: Floats;
  output: Floats;
  length: i32;
  removeMean: i32;
  preEmphasis: f32;
}

export function cut(step: CutStep, start: i32): void {
  const input = step.input + bytes(start);
  const output = step.output;
  const size = bytes(step.length);
  const mean = splat(step.removeMean ? meanOf(input, step.length) : 0);
  const coefficient = splat(step.preEmphasis);
  for (let at: usize = 0; at < size; at += VECTOR) {
    const previous = sub(v128.load(input + at - FLOAT), mean);
    v128.store(output + at, sub(sub(v128.load(input + at), mean), mul(coefficient, previous)));
  }
  const firstSample = load<f32>(input) - f32x4.extract_lane(mean, 0);
  store<f32>(output, firstSample - step.preEmphasis * firstSample);
}

/** Summed as distances from the first value, so that a large offset costs no digits. */
function meanOf(values: Floats, length: i32): f32 {
  const pivot = v128.load32_splat(values);
  const tail = values + bytes(length & ~3);
  let even = firstLanes(sub(v128.load(tail), pivot), length & 3);
  let odd = splat(0);
  let at = values;
  for (; at + VECTOR < tail; at += 2 * VECTOR) {
    even = add(even, sub(v128.load(at), pivot));
    odd = add(odd, sub(v128.load(at, VECTOR), pivot));
  }
  if (at < tail) odd = add(odd, sub(v128.load(at), pivot));
  return load<f32>(values) + total(add(even, odd)) / f32(length);
}
