// The twins of the loops in `run/correlation.ts`, which says what they compute.
import { SMOOTHER_FLOOR } from '../../../engine/limits';
import {
  add,
  atLeast,
  bytes,
  FLOAT,
  Floats,
  mul,
  reverse,
  splat,
  sub,
  VECTOR,
} from '../../../engine/simd/assembly/vector';

@unmanaged
export class CrossSpectrumStep {
  windowReal: Floats;
  windowImaginary: Floats;
  spanReal: Floats;
  spanImaginary: Floats;
  output: Floats;
  /** A multiple of eight. */
  size: i32;
}

export function crossSpectrum(step: CrossSpectrumStep): void {
  const windowReals = step.windowReal;
  const windowImaginaries = step.windowImaginary;
  const spanReals = step.spanReal;
  const spanImaginaries = step.spanImaginary;
  const output = step.output;
  const nyquist = bytes(step.size >> 1);

  // Bin 0's mirror image falls in the room after the output.
  let bin: usize = 0;
  let mirrored = output + bytes(step.size - 3);
  do {
    const windowReal = v128.load(windowReals + bin);
    const windowImaginary = v128.load(windowImaginaries + bin);
    const spanReal = v128.load(spanReals + bin);
    const spanImaginary = v128.load(spanImaginaries + bin);
    const real = add(mul(windowReal, spanReal), mul(windowImaginary, spanImaginary));
    const imaginary = sub(mul(windowImaginary, spanReal), mul(windowReal, spanImaginary));
    v128.store(output + bin, sub(real, imaginary));
    v128.store(mirrored, reverse(add(real, imaginary)));
    bin += VECTOR;
    mirrored -= VECTOR;
  } while (bin < nyquist);
  store<f32>(output + nyquist, load<f32>(windowReals + nyquist) * load<f32>(spanReals + nyquist));
}

@unmanaged
export class SimilarityStep {
  span: Floats;
  size: i32;
  windowSize: i32;
  energy: Floats;
  real: Floats;
  imaginary: Floats;
  output: Floats;
  /** A multiple of four. */
  lags: i32;
}

/** a0, a0 + a1, a0 + a1 + a2, a0 + a1 + a2 + a3 */
export function runningSums(a: v128): v128 {
  const zeros = splat(0);
  const pairs = add(a, f32x4.shuffle(zeros, a, 3, 4, 5, 6));
  return add(pairs, f32x4.shuffle(zeros, pairs, 2, 3, 4, 5));
}

export function similarity(step: SimilarityStep): void {
  const reals = step.real;
  const imaginaries = step.imaginary;
  const output = step.output;
  const end = bytes(step.lags);
  const size = bytes(step.size);
  const windowSize = bytes(step.windowSize);
  const energy = atLeast(v128.load32_splat(step.energy), splat(f32(SMOOTHER_FLOOR)));
  const scale = splat(2 / f32(step.size));

  let bothEnergies = add(energy, energy);
  let newest = step.span + size - VECTOR;
  let lag: usize = 0;
  do {
    const leaving = v128.load(newest);
    const entering = v128.load(newest - windowSize);
    const changes = reverse(sub(mul(entering, entering), mul(leaving, leaving)));
    const sums = runningSums(changes);
    const energies = atLeast(add(bothEnergies, sub(sums, changes)), energy);
    bothEnergies = add(bothEnergies, f32x4.shuffle(sums, sums, 3, 3, 3, 3));

    const mirrored = size - lag - 3 * FLOAT;
    const correlation =
      lag < size >> 1
        ? sub(v128.load(reals + lag), v128.load(imaginaries + lag))
        : reverse(add(v128.load(reals + mirrored), v128.load(imaginaries + mirrored)));
    v128.store(output + lag, f32x4.div(mul(scale, correlation), energies));
    newest -= VECTOR;
    lag += VECTOR;
  } while (lag < end);
}
