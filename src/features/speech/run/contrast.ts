import type { Field } from '../../../engine/simd/fields.js';
import {
  FAST_GAIN,
  FAST_SMOOTHING,
  FOLD,
  LEVEL_GAIN,
  SILENCE,
  SLOW_SMOOTHING,
  USUAL_LEVEL,
  VIEWS,
} from '../assembly/constants.js';

/**
 * The network's inputs: each band's level, and its contrast with a slow and a fast running mean of its power.
 * A contrast, ln(½ + ½ · power / mean), is a form of PCEN: 0 for a steady sound, and bounded however sudden a change is.
 */
export interface ContrastStep {
  op: 'contrast';
  bands: Float32Array;
  slowMeans: Float32Array;
  fastMeans: Float32Array;
  /** 0 until the first frame, at whose power the means start. */
  hasStarted: Int32Array;
  /** By position, then by view, then by band. */
  output: Float32Array;
}

export function contrast({ bands, slowMeans, fastMeans, hasStarted, output }: ContrastStep): void {
  const slowSmoothing = hasStarted[0] ? SLOW_SMOOTHING : 1;
  const fastSmoothing = hasStarted[0] ? FAST_SMOOTHING : 1;
  hasStarted[0] = 1;
  for (let band = 0; band < bands.length; band++) {
    const power = bands[band]! + SILENCE;
    slowMeans[band]! += slowSmoothing * (power - slowMeans[band]!);
    fastMeans[band]! += fastSmoothing * (power - fastMeans[band]!);
    const lane = band % FOLD;
    const at = (band - lane) * VIEWS + lane;
    output[at] = LEVEL_GAIN * (Math.log(power) - USUAL_LEVEL);
    output[at + FOLD] = Math.log(0.5 + (0.5 * power) / slowMeans[band]!);
    output[at + 2 * FOLD] = FAST_GAIN * Math.log(0.5 + (0.5 * power) / fastMeans[band]!);
  }
}

/** The step as the class in `assembly/contrast.ts` lays it out. */
export function contrastFields({ bands, slowMeans, fastMeans, hasStarted, output }: ContrastStep): Field[] {
  return [bands, bands.length, slowMeans, fastMeans, hasStarted, output];
}
