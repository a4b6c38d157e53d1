// The twin of the loop in `run/span.ts`, which says what it computes.
import { add, bytes, Floats, Ints, mul, splat, sub, total, VECTOR } from '../../../engine/simd/assembly/vector';

@unmanaged
export class SpanStep {
  samples: Floats;
  levelEnd: Ints;
  delay: i32;
  /** This and `size` are multiples of eight. */
  windowSize: i32;
  output: Floats;
  size: i32;
  energy: Floats;
}

export function takeSpan(step: SpanStep): void {
  const output = step.output;
  const size = bytes(step.size);
  const input = step.samples + bytes(load<i32>(step.levelEnd) - step.delay) - size;
  const windowStart = size - bytes(step.windowSize);

  let sums = splat(0);
  for (let at = windowStart; at < size; at += 2 * VECTOR) {
    sums = add(sums, add(v128.load(input + at), v128.load(input + at, VECTOR)));
  }
  const mean = splat(total(sums) / f32(step.windowSize));

  // With the test at the top, V8 would compute the mean anew in each turn.
  let squares = splat(0);
  let at: usize = 0;
  do {
    const early = sub(v128.load(input + at), mean);
    const late = sub(v128.load(input + at, VECTOR), mean);
    v128.store(output + at, early);
    v128.store(output + at, late, VECTOR);
    if (at >= windowStart) squares = add(squares, add(mul(early, early), mul(late, late)));
    at += 2 * VECTOR;
  } while (at < size);
  store<f32>(step.energy, total(squares));
}
