import { fieldsOf, opOf } from '../../../engine/simd/assembly/step';
import { add, bytes, Floats, Ints, mul, splat, VECTOR } from '../../../engine/simd/assembly/vector';

enum Op {
  Split,
  Average,
}

@unmanaged
class StereoStep {
  pairs: Ints;
  left: Floats;
  right: Floats;
  mix: Floats;
}

/** Runs the one step at address `first`, on the first `count` samples of each channel. */
export function run(first: usize, _last: usize, _start: i32, count: i32): void {
  const step = fieldsOf<StereoStep>(first);
  if (opOf(first) === Op.Split) split(step.pairs, step.left, step.right, bytes(count));
  else average(step.left, step.right, step.mix, bytes(count));
}

function split(pairs: Ints, left: Floats, right: Floats, size: usize): void {
  const scale = splat(1.0 / 32768);
  let at: usize = 0;
  do {
    const words = v128.load(pairs + at);
    const lowHalves = i32x4.shr_s(i32x4.shl(words, 16), 16);
    const highHalves = i32x4.shr_s(words, 16);
    v128.store(left + at, mul(f32x4.convert_i32x4_s(lowHalves), scale));
    v128.store(right + at, mul(f32x4.convert_i32x4_s(highHalves), scale));
    at += VECTOR;
  } while (at < size);
}

function average(left: Floats, right: Floats, mix: Floats, size: usize): void {
  let at: usize = 0;
  do {
    v128.store(mix + at, mul(add(v128.load(left + at), v128.load(right + at)), splat(0.5)));
    at += VECTOR;
  } while (at < size);
}
