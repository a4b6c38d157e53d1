import { fieldsOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { CorrelateStep, correlate, WeighStep, weigh } from './loops';

enum Op {
  Correlate,
  Weigh,
}

/** Runs the steps from address `first` to address `last`. */
export function run(first: usize, last: usize, _start: i32, _end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    if (load<Op>(step) === Op.Correlate) correlate(fieldsOf<CorrelateStep>(step));
    else weigh(fieldsOf<WeighStep>(step));
  }
}
