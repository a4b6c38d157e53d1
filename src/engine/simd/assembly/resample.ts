import { add, bytes, FLOAT, Floats, Ints, mul, mulAdd, reverse, splat, sub, sums, VECTOR } from './vector';

@unmanaged
class ResampleCursor {
  read: i32;
  written: i32;
  group: i32;
}

@unmanaged
export class ResampleStep {
  input: Floats;
  output: Floats;
  taps: i32;
  weights: Floats;
  advances: Ints;
  groups: i32;
  cursor: ResampleCursor;
  foldedTaps: i32;
}

/** A group of four outputs shares each load of the input: their filters lie shifted against each other in the table. */
export function resample(step: ResampleStep, end: i32): void {
  const cursor = step.cursor;
  const taps = step.taps;
  let read = cursor.read;
  let group = cursor.group;
  let output = step.output + bytes(cursor.written);
  while (read + taps <= end) {
    const input = step.input + bytes(read);
    const weights = step.weights + bytes(4 * taps * group);
    if (step.foldedTaps) v128.store(output, filterFolded(input, weights, step.foldedTaps));
    else v128.store(output, filterGroup(input, weights, taps));
    output += VECTOR;
    read += load<i32>(step.advances + bytes(group));
    group = group + 1 === step.groups ? 0 : group + 1;
  }
  cursor.read = read;
  cursor.group = group;
  cursor.written = i32((output - step.output) / FLOAT);
}

/** Each turn takes eight taps, since an addition must wait for the one before it. */
function filterGroup(input: Floats, weights: Floats, taps: i32): v128 {
  const end = input + bytes(taps);
  let first = splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  do {
    const near = v128.load(input);
    const far = v128.load(input, VECTOR);
    first = add(first, mulAdd(near, v128.load(weights), mul(far, v128.load(weights, 4 * VECTOR))));
    second = add(second, mulAdd(near, v128.load(weights, VECTOR), mul(far, v128.load(weights, 5 * VECTOR))));
    third = add(third, mulAdd(near, v128.load(weights, 2 * VECTOR), mul(far, v128.load(weights, 6 * VECTOR))));
    fourth = add(fourth, mulAdd(near, v128.load(weights, 3 * VECTOR), mul(far, v128.load(weights, 7 * VECTOR))));
    weights += 8 * VECTOR;
    input += 2 * VECTOR;
  } while (input < end);
  return sums(first, second, third, fourth);
}

/** Walks inward from both ends of the input. `foldedTaps` in `../../steps.ts` says why that is enough. */
function filterFolded(input: Floats, weights: Floats, taps: i32): v128 {
  let lateInput = input + bytes(taps) - VECTOR;
  const middle = input + bytes(taps) / 2;
  let outerEven = splat(0);
  let innerEven = outerEven;
  let outerOdd = outerEven;
  let innerOdd = outerEven;
  do {
    const early = v128.load(input);
    const late = reverse(v128.load(lateInput));
    const even = add(early, late);
    const odd = sub(early, late);
    outerEven = mulAdd(even, v128.load(weights), outerEven);
    innerEven = mulAdd(even, v128.load(weights, VECTOR), innerEven);
    innerOdd = mulAdd(odd, v128.load(weights, 2 * VECTOR), innerOdd);
    outerOdd = mulAdd(odd, v128.load(weights, 3 * VECTOR), outerOdd);
    weights += 4 * VECTOR;
    input += VECTOR;
    lateInput -= VECTOR;
  } while (input < middle);
  const parts = sums(outerEven, innerEven, innerOdd, outerOdd);
  const mirrored = reverse(parts);
  return f32x4.shuffle(add(parts, mirrored), sub(mirrored, parts), 0, 1, 6, 7);
}
