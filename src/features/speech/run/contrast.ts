import type { Field } from '../../../engine/simd/fields.js';
import {
  FAST_SMOOTHING,
  FOLD,
  LEVEL_GAIN,
  SLOW_GAIN,
  SLOW_SMOOTHING,
  USUAL_LEVEL,
  VIEWS,
} from '../assembly/constants.js';

/** The network's inputs: each band's level, and how far that lies over its slow and its fast running mean. */
export interface ContrastStep {
  op: 'contrast';
  levels: Float32Array;
  slowMeans: Float32Array;
  fastMeans: Float32Array;
  /** 0 until the first frame, at whose levels the means start. */
  hasStarted: Int32Array;
  /** By position, then by view, then by band. */
  output: Float32Array;
}

export function contrast({ levels, slowMeans, fastMeans, hasStarted, output }: ContrastStep): void {
  if (!hasStarted[0]) {
    slowMeans.set(levels);
    fastMeans.set(levels);
    hasStarted[0] = 1;
  }
  for (let band = 0; band < levels.length; band++) {
    const level = levels[band]!;
    slowMeans[band]! += SLOW_SMOOTHING * (level - slowMeans[band]!);
    fastMeans[band]! += FAST_SMOOTHING * (level - fastMeans[band]!);
    const lane = band % FOLD;
    const at = (band - lane) * VIEWS + lane;
    output[at] = LEVEL_GAIN * (level - USUAL_LEVEL);
    output[at + FOLD] = SLOW_GAIN * (level - slowMeans[band]!);
    output[at + 2 * FOLD] = level - fastMeans[band]!;
  }
}

/** The step as the class in `assembly/contrast.ts` lays it out. */
export function contrastFields({ levels, slowMeans, fastMeans, hasStarted, output }: ContrastStep): Field[] {
  return [levels, levels.length, slowMeans, fastMeans, hasStarted, output];
}
