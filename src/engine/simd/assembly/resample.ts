// `ResampleStep` in `../../steps.ts` says what this computes.
import { add, bytes, Floats, mulAdd, reverse, splat, sub, sums, VECTOR } from './vector';

@unmanaged
class ResampleCursor {
  origin: i32;
  written: i32;
}

@unmanaged
class Pair {
  earlyOutput: i32;
  lateOutput: i32;
  earlyInput: i32;
  lateInput: i32;
  weightsStart: i32;
  sharedEnd: i32;
  weightsEnd: i32;

  /** Walks outward from the middle, in both directions at once. */
  @inline
  filter(input: Floats, table: Floats, output: Floats): void {
    let earlyInput = input + bytes(this.earlyInput);
    let lateInput = input + bytes(this.lateInput);
    let weights = table + bytes(this.weightsStart);

    let even0 = splat(0);
    let even1 = even0;
    let even2 = even0;
    let even3 = even0;
    let odd0 = even0;
    let odd1 = even0;
    let odd2 = even0;
    let odd3 = even0;
    const sharedEnd = table + bytes(this.sharedEnd);
    while (weights < sharedEnd) {
      const early = v128.load(earlyInput);
      const late = reverse(v128.load(lateInput));
      const sum = add(early, late);
      const difference = sub(early, late);
      even0 = mulAdd(sum, v128.load(weights), even0);
      odd0 = mulAdd(difference, v128.load(weights, VECTOR), odd0);
      even1 = mulAdd(sum, v128.load(weights, 2 * VECTOR), even1);
      odd1 = mulAdd(difference, v128.load(weights, 3 * VECTOR), odd1);
      // Never so. Without a branch here, V8 loads all eight rows at once, and runs out of registers.
      if (weights === 0) break;
      even2 = mulAdd(sum, v128.load(weights, 4 * VECTOR), even2);
      odd2 = mulAdd(difference, v128.load(weights, 5 * VECTOR), odd2);
      even3 = mulAdd(sum, v128.load(weights, 6 * VECTOR), even3);
      odd3 = mulAdd(difference, v128.load(weights, 7 * VECTOR), odd3);
      weights += 8 * VECTOR;
      earlyInput -= VECTOR;
      lateInput += VECTOR;
    }

    let early0 = add(even0, odd0);
    let early1 = add(even1, odd1);
    let early2 = add(even2, odd2);
    let early3 = add(even3, odd3);
    let late0 = sub(even0, odd0);
    let late1 = sub(even1, odd1);
    let late2 = sub(even2, odd2);
    let late3 = sub(even3, odd3);
    const weightsEnd = table + bytes(this.weightsEnd);
    while (weights < weightsEnd) {
      const early = v128.load(earlyInput);
      const late = reverse(v128.load(lateInput));
      const row0 = v128.load(weights);
      const row1 = v128.load(weights, VECTOR);
      const row2 = v128.load(weights, 2 * VECTOR);
      const row3 = v128.load(weights, 3 * VECTOR);
      early0 = mulAdd(early, row0, early0);
      late0 = mulAdd(late, row0, late0);
      early1 = mulAdd(early, row1, early1);
      late1 = mulAdd(late, row1, late1);
      early2 = mulAdd(early, row2, early2);
      late2 = mulAdd(late, row2, late2);
      early3 = mulAdd(early, row3, early3);
      late3 = mulAdd(late, row3, late3);
      weights += 4 * VECTOR;
      earlyInput -= VECTOR;
      lateInput += VECTOR;
    }

    v128.store(output + bytes(this.earlyOutput), sums(early0, early1, early2, early3));
    v128.store(output + bytes(this.lateOutput), sums(late3, late2, late1, late0));
  }
}

@unmanaged
export class ResampleStep {
  input: Floats;
  output: Floats;
  cursor: ResampleCursor;
  period: i32;
  inputPeriod: i32;
  pairs: usize;
  pairBytes: usize;
  weights: Floats;
  staging: Floats;
}

export function resample(step: ResampleStep, start: i32, end: i32): void {
  const pairsEnd = step.pairs + step.pairBytes;
  let input = step.input + bytes(step.cursor.origin);
  let first = 0;
  do {
    let at = step.pairs;
    do {
      const pair = changetype<Pair>(at);
      const isWanted = meets(first + pair.earlyOutput, start, end) || meets(first + pair.lateOutput, start, end);
      if (isWanted) pair.filter(input, step.weights, step.staging + bytes(first));
      at += offsetof<Pair>();
    } while (at < pairsEnd);
    input += bytes(step.inputPeriod);
    first += step.period;
  } while (first < end);
  memory.copy(step.output + bytes(step.cursor.written), step.staging + bytes(start), bytes(end - start));
}

/** Whether any of the four outputs from `first` on lies from `start` to `end`. */
function meets(first: i32, start: i32, end: i32): bool {
  return u32(first + 3 - start) < u32(end + 3 - start);
}
