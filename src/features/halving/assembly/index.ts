import { fieldsOf, opOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { add, bytes, Floats, Ints, mul, mulAdd, splat, sums, VECTOR } from '../../../engine/simd/assembly/vector';
import { PHASE_BITS, PHASES } from './phases';

enum Op {
  Collect,
  Halve,
  Thin,
}

@unmanaged
class Marks {
  fresh: i32;
  end: i32;
}

/** See `Level` in `../run.ts`. */
@unmanaged
class OutputLevel {
  samples: Floats;
  history: i32;
  marks: Marks;
  count: usize;
}

@unmanaged
class CollectStep extends OutputLevel {
  input: Floats;
}

@unmanaged
class HalveStep extends OutputLevel {
  input: Floats;
  inputMarks: Marks;
  inputCount: usize;
  weights: Floats;
  taps: i32;
  reach: i32;
}

@unmanaged
class ThinStep extends OutputLevel {
  input: Floats;
  inputMarks: Marks;
  stride: i32;
  weights: Floats;
  taps: i32;
  due: Ints;
}

/** Runs the steps from address `first` to address `last`. */
export function run(first: usize, last: usize, start: i32, end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    if (opOf(step) === Op.Collect) collect(fieldsOf<CollectStep>(step), start, end);
    else if (opOf(step) === Op.Halve) halve(fieldsOf<HalveStep>(step));
    else thin(fieldsOf<ThinStep>(step));
  }
}

/** Makes room for `length` new samples, and marks them as the fresh ones. Returns their address. */
function extend(level: OutputLevel, length: i32): Floats {
  let start = level.marks.end;
  if (start >= 2 * level.history) {
    memory.copy(level.samples, level.samples + bytes(start - level.history), bytes(level.history));
    start = level.history;
  }
  level.marks.fresh = start;
  level.marks.end = start + length;
  store<f64>(level.count, load<f64>(level.count) + f64(length));
  return level.samples + bytes(start);
}

function collect(step: CollectStep, start: i32, end: i32): void {
  memory.copy(extend(step, end - start), step.input + bytes(start), bytes(end - start));
}

/** Makes four outputs at a time. Any past the last fall in unused room, and are written again in their turn. */
function halve(step: HalveStep): void {
  const unused = i32(load<f64>(step.inputCount) - 2 * load<f64>(step.count));
  const length = max(0, (unused - step.reach + 1) >> 1);
  const weights = step.weights;
  const size = bytes(step.taps);
  const firstCentre = step.inputMarks.end - unused;
  let oldest = step.input + bytes(firstCentre + step.reach + 1 - step.taps);
  let out = extend(step, length);

  for (const end = out + bytes(length); out < end; out += VECTOR, oldest += 2 * VECTOR) {
    let first = splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let at: usize = 0; at < size; at += VECTOR) {
      const taps = v128.load(weights + at);
      first = mulAdd(taps, v128.load(oldest + at), first);
      second = mulAdd(taps, v128.load(oldest + at + bytes(2)), second);
      third = mulAdd(taps, v128.load(oldest + at + bytes(4)), third);
      fourth = mulAdd(taps, v128.load(oldest + at + bytes(6)), fourth);
    }
    v128.store(out, sums(first, second, third, fourth));
  }
}

/** Makes four outputs at a time, as `halve` does. */
function thin(step: ThinStep): void {
  const stride = step.stride;
  const fresh = step.inputMarks.fresh;
  const freshPhases = PHASES * (step.inputMarks.end - fresh);
  let position = load<i32>(step.due);
  const length = (freshPhases - position + stride - 1) / stride;
  store<i32>(step.due, position + length * stride - freshPhases);

  const oldest = step.input + bytes(fresh + 1 - step.taps);
  const size = bytes(step.taps);
  let out = extend(step, length);
  for (const end = out + bytes(length); out < end; out += VECTOR, position += 4 * stride) {
    if (stride % PHASES === 0) {
      const input = oldest + bytes(position >> PHASE_BITS);
      v128.store(out, filterFour(input, bytes(stride >> PHASE_BITS), step.weights, size));
    } else {
      const first = filterAt(position, oldest, step.weights, size);
      const second = filterAt(position + stride, oldest, step.weights, size);
      const third = filterAt(position + 2 * stride, oldest, step.weights, size);
      const fourth = filterAt(position + 3 * stride, oldest, step.weights, size);
      v128.store(out, sums(first, second, third, fourth));
    }
  }
}

/** One output, as four partial sums. */
function filterAt(position: i32, oldest: Floats, weights: Floats, size: usize): v128 {
  const input = oldest + bytes(position >> PHASE_BITS);
  const row = weights + usize(position & (PHASES - 1)) * size;
  let sum = splat(0);
  for (let at: usize = 0; at < size; at += 2 * VECTOR) {
    sum = add(sum, weighEight(input + at, v128.load(row + at), v128.load(row + at, VECTOR)));
  }
  return sum;
}

/** Four outputs whose inputs lie `distance` bytes apart. They have one phase, so they share the loads of its weights. */
function filterFour(input: Floats, distance: usize, weights: Floats, size: usize): v128 {
  const end = weights + size;
  let first = splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  do {
    const near = v128.load(weights);
    const far = v128.load(weights, VECTOR);
    first = add(first, weighEight(input, near, far));
    second = add(second, weighEight(input + distance, near, far));
    third = add(third, weighEight(input + 2 * distance, near, far));
    fourth = add(fourth, weighEight(input + 3 * distance, near, far));
    input += 2 * VECTOR;
    weights += 2 * VECTOR;
  } while (weights < end);
  return sums(first, second, third, fourth);
}

function weighEight(input: Floats, near: v128, far: v128): v128 {
  return mulAdd(near, v128.load(input), mul(far, v128.load(input, VECTOR)));
}
