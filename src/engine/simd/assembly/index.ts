// Hot loops test at the bottom: only then does V8 build their vector constants once, outside the loop.
import { AffineStep, affine, CurveStep, DotStep, dot, log, PowerStep, ProductStep, power, product } from './bands';
import { ResampleStep, resample } from './resample';
import { AdmitStep, admit, CutStep, cut } from './samples';
import { SpectrumStep, spectrum } from './spectrum';
import { fieldsOf, opOf, STEP_BYTES } from './step';

enum Op {
  Admit,
  Resample,
  Cut,
  Spectrum,
  Product,
  Dot,
  Affine,
  Log,
  Power,
}

/** Runs the steps from address `first` to address `last`. */
export function run(first: usize, last: usize, start: i32, end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    switch (opOf(step)) {
      case Op.Admit:
        admit(fieldsOf<AdmitStep>(step), start, end);
        break;
      case Op.Resample:
        resample(fieldsOf<ResampleStep>(step), start, end);
        break;
      case Op.Cut:
        cut(fieldsOf<CutStep>(step), start);
        break;
      case Op.Spectrum:
        spectrum(fieldsOf<SpectrumStep>(step), start);
        break;
      case Op.Product:
        product(fieldsOf<ProductStep>(step));
        break;
      case Op.Dot:
        dot(fieldsOf<DotStep>(step));
        break;
      case Op.Affine:
        affine(fieldsOf<AffineStep>(step));
        break;
      case Op.Log:
        log(fieldsOf<CurveStep>(step));
        break;
      case Op.Power:
        power(fieldsOf<PowerStep>(step));
    }
  }
}
