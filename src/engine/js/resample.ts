import { type InterpolateStep, ORIGIN, type ResampleStep, WRITTEN } from '../steps.js';

// The fields of a pair, in `ResampleStep.pairs`.
/** The first output of each group. */
const EARLY_OUTPUT = 0;
const LATE_OUTPUT = 1;
/** The first of the four inputs at which each side's walk from the middle begins, counted from ORIGIN. */
const EARLY_INPUT = 2;
const LATE_INPUT = 3;
/** Places in `weights`. Up to SHARED_END, each output has two rows: its even part, then its odd part. */
const WEIGHTS_START = 4;
const SHARED_END = 5;
const WEIGHTS_END = 6;
const PAIR_FIELDS = 7;

export function resample(step: ResampleStep, start: number, end: number): void {
  const { output, cursor, period, pairs, staging } = step;
  let origin = cursor[ORIGIN]!;
  for (let first = 0; first < end; first += period) {
    for (let pair = 0; pair < pairs.length; pair += PAIR_FIELDS) {
      const early = first + pairs[pair + EARLY_OUTPUT]!;
      const late = first + pairs[pair + LATE_OUTPUT]!;
      if (meets(early, start, end) || meets(late, start, end)) filterPair(step, pair, origin, early, late);
    }
    origin += ((period / step.up) * step.down) | 0;
  }
  const shift = cursor[WRITTEN]! - start;
  for (let at = start; at < end; at++) output[at + shift] = staging[at]!;
}

/** Whether any of the four outputs from `first` on lies from `start` to `end`. */
function meets(first: number, start: number, end: number): boolean {
  return first + 4 > start && first < end;
}

function filterPair(step: ResampleStep, pair: number, origin: number, earlyOutput: number, lateOutput: number): void {
  const { input, pairs, weights, staging } = step;
  let earlyInput = origin + pairs[pair + EARLY_INPUT]!;
  let lateInput = origin + pairs[pair + LATE_INPUT]! + 3;
  let rows = pairs[pair + WEIGHTS_START]!;

  let even0 = 0;
  let even1 = 0;
  let even2 = 0;
  let even3 = 0;
  let odd0 = 0;
  let odd1 = 0;
  let odd2 = 0;
  let odd3 = 0;
  for (const sharedEnd = pairs[pair + SHARED_END]!; rows < sharedEnd; rows += 32) {
    for (let lane = 0; lane < 4; lane++) {
      const early = input[earlyInput + lane]!;
      const late = input[lateInput - lane]!;
      const weight = rows + lane;
      even0 += (early + late) * weights[weight]!;
      odd0 += (early - late) * weights[weight + 4]!;
      even1 += (early + late) * weights[weight + 8]!;
      odd1 += (early - late) * weights[weight + 12]!;
      even2 += (early + late) * weights[weight + 16]!;
      odd2 += (early - late) * weights[weight + 20]!;
      even3 += (early + late) * weights[weight + 24]!;
      odd3 += (early - late) * weights[weight + 28]!;
    }
    earlyInput -= 4;
    lateInput += 4;
  }

  let early0 = even0 + odd0;
  let early1 = even1 + odd1;
  let early2 = even2 + odd2;
  let early3 = even3 + odd3;
  let late0 = even0 - odd0;
  let late1 = even1 - odd1;
  let late2 = even2 - odd2;
  let late3 = even3 - odd3;
  for (const weightsEnd = pairs[pair + WEIGHTS_END]!; rows < weightsEnd; rows += 16) {
    for (let lane = 0; lane < 4; lane++) {
      const early = input[earlyInput + lane]!;
      const late = input[lateInput - lane]!;
      const weight = rows + lane;
      early0 += early * weights[weight]!;
      late0 += late * weights[weight]!;
      early1 += early * weights[weight + 4]!;
      late1 += late * weights[weight + 4]!;
      early2 += early * weights[weight + 8]!;
      late2 += late * weights[weight + 8]!;
      early3 += early * weights[weight + 12]!;
      late3 += late * weights[weight + 12]!;
    }
    earlyInput -= 4;
    lateInput += 4;
  }

  staging[earlyOutput] = early0;
  staging[earlyOutput + 1] = early1;
  staging[earlyOutput + 2] = early2;
  staging[earlyOutput + 3] = early3;
  staging[lateOutput] = late3;
  staging[lateOutput + 1] = late2;
  staging[lateOutput + 2] = late1;
  staging[lateOutput + 3] = late0;
}

export function interpolate(step: InterpolateStep, start: number, end: number): void {
  const { input, output, up, down, taps, weights, cursor } = step;
  const shift = cursor[WRITTEN]! - start;
  for (let at = start; at < end; at++) {
    const whole = Math.floor((at * down) / up);
    const read = (cursor[ORIGIN]! + whole) | 0;
    const phase = ((at * down - whole * up) / up) * (weights.length / taps - 1);
    const row = (phase | 0) * taps;
    let early = 0;
    let late = 0;
    for (let tap = 0; tap < taps; tap++) {
      early += input[read + tap]! * weights[row + tap]!;
      late += input[read + tap]! * weights[row + taps + tap]!;
    }
    output[at + shift] = early + (late - early) * (phase - (phase | 0));
  }
}
