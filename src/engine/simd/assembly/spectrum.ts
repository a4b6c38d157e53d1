import { firstPass, joinLanes, laterPass } from '../generated/passes';
import { bytes, Floats, Ints, VECTOR } from './vector';

/** Four real parts, then four imaginary parts. */
const POINT: usize = 2 * VECTOR;

@unmanaged
export class SpectrumStep {
  input: Floats;
  slides: i32;
  output: Floats;
  imaginary: Floats;
  /** An eighth of the FFT size. */
  points: i32;
  radices: Ints;
  sources: Ints;
  window: Floats;
  twiddles: Floats;
  joinTwiddles: Floats;
  work: Floats;
}

/**
 * A real FFT of 8L samples. Read as they lie in memory, eight samples are a vector of real parts and a vector of
 * imaginary parts, so lane j sees the sequence x[8m + j] + i·x[8m + j + 4]. The passes take the L-point FFT of
 * all four lanes at once, in place and without a shuffle. The join then parts each lane into its two real
 * transforms and combines the eight with one radix-8 butterfly.
 *
 * `scripts/fft/passes.ts` writes the passes and the join.
 */
export function spectrum(step: SpectrumStep, start: i32): void {
  const work = step.work;
  const end = work + usize(step.points) * POINT;
  let radices = step.radices;
  let span = load<i32>(radices);
  firstPass(span, step.input + bytes(start * step.slides), step.sources, step.window, work, end);

  let twiddles = step.twiddles;
  while (span < step.points) {
    radices += sizeof<i32>();
    const radix = load<i32>(radices);
    laterPass(radix, usize(span) * POINT, twiddles, work, end);
    twiddles += bytes(2 * (radix - 1) * span);
    span *= radix;
  }

  // The transform is periodic: the join reads point L as the opposite of point 0.
  v128.store(end, v128.load(work));
  v128.store(end, v128.load(work, VECTOR), VECTOR);
  joinLanes(work, end, step.joinTwiddles, step.output, step.imaginary);
}
