import { firstPass, joinLanes, laterPass } from '../generated/passes';
import { add, bytes, Floats, Ints, mul, splat, sub, VECTOR } from './vector';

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

  // The transform is periodic. With four points, the join reads as far as point L.
  v128.store(end, v128.load(work));
  v128.store(end, v128.load(work, VECTOR), VECTOR);
  joinLanes(work, end, step.joinTwiddles, step.output, step.imaginary);
  joinFirstPoint(work, bytes(step.points), step.output, step.imaginary);
}

/** Bins 0, L, 2L, 3L and 4L are the DFT of point 0's eight real values. The join would spend a whole turn on them. */
function joinFirstPoint(point: Floats, stride: usize, output: Floats, imaginary: Floats): void {
  // The window holds a factor of ½.
  const low = mul(v128.load(point), splat(2));
  const high = mul(v128.load(point, VECTOR), splat(2));
  const sums = add(low, high);
  const differences = sub(low, high);

  const evenSum = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 2);
  const oddSum = f32x4.extract_lane(sums, 1) + f32x4.extract_lane(sums, 3);
  const evenDifference = f32x4.extract_lane(sums, 0) - f32x4.extract_lane(sums, 2);
  const oddDifference = f32x4.extract_lane(sums, 3) - f32x4.extract_lane(sums, 1);
  storeBin(output, imaginary, 0, evenSum + oddSum, 0);
  storeBin(output, imaginary, 2 * stride, evenDifference, oddDifference);
  storeBin(output, imaginary, 4 * stride, evenSum - oddSum, 0);

  const alongReal = f32x4.extract_lane(differences, 0);
  const alongImaginary = f32x4.extract_lane(differences, 2);
  const falling = f32x4.extract_lane(differences, 1) * f32(Math.SQRT1_2);
  const rising = f32x4.extract_lane(differences, 3) * f32(Math.SQRT1_2);
  storeBin(output, imaginary, stride, alongReal + (falling - rising), -alongImaginary - (falling + rising));
  storeBin(output, imaginary, 3 * stride, alongReal - (falling - rising), alongImaginary - (falling + rising));
}

function storeBin(output: Floats, imaginary: Floats, offset: usize, re: f32, im: f32): void {
  store<f32>(output + offset, imaginary ? re : re * re + im * im);
  if (imaginary) store<f32>(imaginary + offset, im);
}
