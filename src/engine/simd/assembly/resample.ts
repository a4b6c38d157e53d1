import { add, bytes, FLOAT, Floats, Ints, mul, mulAdd, splat, sums, VECTOR } from './vector';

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
    const advance = load<i32>(step.advances + bytes(group));
    let finished = 1;
    if (step.groups === 1) {
      // A last, single group takes the same loop, or its bits would depend on how the input was cut.
      if (read + advance + taps <= end) finished = 2;
      filterTwoGroups(input, input + bytes((finished - 1) * advance), step.weights, taps, output);
    } else {
      filterGroup(input, step.weights + bytes(4 * taps * group), taps, output);
      group = group + 1 === step.groups ? 0 : group + 1;
    }
    read += finished * advance;
    output += finished * VECTOR;
  }
  cursor.read = read;
  cursor.group = group;
  cursor.written = i32((output - step.output) / FLOAT);
}

/** Each turn takes eight taps, since an addition must wait for the one before it. */
function filterGroup(input: Floats, weights: Floats, taps: i32, output: Floats): void {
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
  v128.store(output, sums(first, second, third, fourth));
}

/** At a whole ratio, such as 48 to 16 kHz, all groups have the same weights, so two groups share the loads of them. */
function filterTwoGroups(earlyInput: Floats, lateInput: Floats, weights: Floats, taps: i32, output: Floats): void {
  const end = earlyInput + bytes(taps);
  let earlyFirst = splat(0);
  let earlySecond = splat(0);
  let earlyThird = splat(0);
  let earlyFourth = splat(0);
  let lateFirst = splat(0);
  let lateSecond = splat(0);
  let lateThird = splat(0);
  let lateFourth = splat(0);
  do {
    const early = v128.load(earlyInput);
    const late = v128.load(lateInput);
    const first = v128.load(weights);
    const second = v128.load(weights, VECTOR);
    const third = v128.load(weights, 2 * VECTOR);
    const fourth = v128.load(weights, 3 * VECTOR);
    earlyFirst = mulAdd(early, first, earlyFirst);
    earlySecond = mulAdd(early, second, earlySecond);
    earlyThird = mulAdd(early, third, earlyThird);
    earlyFourth = mulAdd(early, fourth, earlyFourth);
    lateFirst = mulAdd(late, first, lateFirst);
    lateSecond = mulAdd(late, second, lateSecond);
    lateThird = mulAdd(late, third, lateThird);
    lateFourth = mulAdd(late, fourth, lateFourth);
    weights += 4 * VECTOR;
    earlyInput += VECTOR;
    lateInput += VECTOR;
  } while (earlyInput < end);
  v128.store(output, sums(earlyFirst, earlySecond, earlyThird, earlyFourth));
  v128.store(output, sums(lateFirst, lateSecond, lateThird, lateFourth), VECTOR);
}
