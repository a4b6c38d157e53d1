// Hot loops test at the bottom: only then does V8 build their vector constants once, outside the loop.
import { AffineStep, affine, CurveStep, DotStep, dot, log, PowerStep, ProductStep, power, product } from './bands';
import { PcenStep, pcen } from './pcen';
import { AdmitStep, admit, CutStep, cut, ResampleStep, resample } from './samples';
import { SpectrumStep, spectrum } from './spectrum';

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
  Pcen,
}

const STEP_BYTES: usize = 64;

/** Runs the steps from address `first` to address `last`. Each is an `Op` followed by its fields. */
export function run(first: usize, last: usize, start: i32, end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    const fields = step + sizeof<Op>();
    switch (load<Op>(step)) {
      case Op.Admit:
        admit(changetype<AdmitStep>(fields), start, end);
        break;
      case Op.Resample:
        resample(changetype<ResampleStep>(fields), end);
        break;
      case Op.Cut:
        cut(changetype<CutStep>(fields), start);
        break;
      case Op.Spectrum:
        spectrum(changetype<SpectrumStep>(fields), start);
        break;
      case Op.Product:
        product(changetype<ProductStep>(fields));
        break;
      case Op.Dot:
        dot(changetype<DotStep>(fields));
        break;
      case Op.Affine:
        affine(changetype<AffineStep>(fields));
        break;
      case Op.Log:
        log(changetype<CurveStep>(fields));
        break;
      case Op.Power:
        power(changetype<PowerStep>(fields));
        break;
      case Op.Pcen:
        pcen(changetype<PcenStep>(fields));
    }
  }
}
