import { fieldsOf, opOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { bytes, Floats, mulAdd, splat, sums, VECTOR } from '../../../engine/simd/assembly/vector';

enum Op {
  Collect,
  Halve,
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
  capacity: i32;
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

/** Runs the steps from address `first` to address `last`. */
export function run(first: usize, last: usize, start: i32, end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    if (opOf(step) === Op.Collect) collect(fieldsOf<CollectStep>(step), start, end);
    else halve(fieldsOf<HalveStep>(step));
  }
}

/** Makes room for `length` new samples, and marks them as the fresh ones. Returns their address. */
function extend(level: OutputLevel, length: i32): Floats {
  let start = level.marks.end;
  if (start + length > level.capacity) {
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
