import { fieldsOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { CrossSpectrumStep, crossSpectrum, SimilarityStep, similarity } from './correlation';

enum Op {
  CrossSpectrum,
  Similarity,
}

/** Runs the steps from address `first` to address `last`. */
export function run(first: usize, last: usize, _start: i32, _end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    if (load<Op>(step) === Op.CrossSpectrum) crossSpectrum(fieldsOf<CrossSpectrumStep>(step));
    else similarity(fieldsOf<SimilarityStep>(step));
  }
}
