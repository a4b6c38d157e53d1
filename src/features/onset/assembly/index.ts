import { fieldsOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { GrowthStep, growth } from './growth';

/** Runs the steps from address `first` to address `last`. This module has only one kind. */
export function run(first: usize, last: usize, _start: i32, _end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) growth(fieldsOf<GrowthStep>(step));
}
