import { fieldsOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { add, bytes, FLOAT, Floats, mul, mulAdd, splat, sub } from '../../../engine/simd/assembly/vector';
import { A1, A2, AFTER_NEXT, GAIN, NEXT, POWER, ROUGH_POWER, SECTION_SIZE, SMOOTHING, SUM, TERMS } from './layout';

@unmanaged
class Marks {
  fresh: i32;
  end: i32;
}

@unmanaged
class BandPassStep {
  samples: Floats;
  marks: Marks;
  bank: Floats;
}

/** Runs the steps from address `first` to address `last`. This module has only one kind. */
export function run(first: usize, last: usize, _start: i32, _end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) bandPass(fieldsOf<BandPassStep>(step));
}

/** Each sample goes through the filters of four bands at once. */
function bandPass(step: BandPassStep): void {
  const bank = step.bank;
  const smoothing = row(bank, SMOOTHING);
  let roughPower = row(bank, ROUGH_POWER);
  let power = row(bank, POWER);
  let sum = row(bank, SUM);
  const end = step.samples + bytes(step.marks.end);
  for (let at = step.samples + bytes(step.marks.fresh); at < end; at += FLOAT) {
    let value = v128.load32_splat(at);
    value = inline.always(filter(bank, value));
    value = inline.always(filter(bank + bytes(SECTION_SIZE), value));
    value = inline.always(filter(bank + bytes(2 * SECTION_SIZE), value));
    roughPower = mulAdd(smoothing, sub(mul(value, value), roughPower), roughPower);
    power = mulAdd(smoothing, sub(roughPower, power), power);
    sum = add(sum, power);
  }
  setRow(bank, ROUGH_POWER, roughPower);
  setRow(bank, POWER, power);
  setRow(bank, SUM, sum);
  setRow(bank, TERMS, add(row(bank, TERMS), splat(f32(step.marks.end - step.marks.fresh))));
}

/** One section, in transposed direct form II. */
function filter(section: Floats, input: v128): v128 {
  const scaled = mul(row(section, GAIN), input);
  const output = add(scaled, row(section, NEXT));
  setRow(section, NEXT, sub(row(section, AFTER_NEXT), mul(row(section, A1), output)));
  setRow(section, AFTER_NEXT, f32x4.neg(mulAdd(row(section, A2), output, scaled)));
  return output;
}

function row(memory: Floats, offset: i32): v128 {
  return v128.load(memory + bytes(offset));
}

function setRow(memory: Floats, offset: i32, values: v128): void {
  v128.store(memory + bytes(offset), values);
}
