import { fieldsOf, opOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { ContrastStep, contrast } from './contrast';
import { ConvolveStep, convolve } from './convolve';
import { LstmStep, logistic, lstm, rectify, UnitStep } from './units';

enum Op {
  Contrast,
  Convolve,
  Rectify,
  Lstm,
  Logistic,
}

/** Runs the steps from address `first` to address `last`. */
export function run(first: usize, last: usize, _start: i32, _end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    switch (opOf(step)) {
      case Op.Contrast:
        contrast(fieldsOf<ContrastStep>(step));
        break;
      case Op.Convolve:
        convolve(fieldsOf<ConvolveStep>(step));
        break;
      case Op.Rectify:
        rectify(fieldsOf<UnitStep>(step));
        break;
      case Op.Lstm:
        lstm(fieldsOf<LstmStep>(step));
        break;
      case Op.Logistic:
        logistic(fieldsOf<UnitStep>(step));
    }
  }
}
