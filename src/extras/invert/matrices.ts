import { refuseInput } from '../../config/check.js';
import { assertMatrixFields } from '../../features/check-matrix.js';
import type { FeatureMatrix } from '../../features/frame.js';
import type { Statistics } from '../../features/mel/options.js';
import { affineTerms } from '../../features/mel/statistics.js';

/** Throws unless `matrix` is finite and has `width` values in a frame, as the config gives the feature `name`. */
export function checkMatrix(matrix: FeatureMatrix, name: string, width: number): void {
  assertMatrixFields(matrix, name, 'from analyze');
  const { data, shape } = matrix;
  if (shape[1] !== width) {
    const remedy = shape[0] === width ? 'Put the frames first' : 'Pass the config that made it';
    refuseInput(`${name} has ${shape[1]} values in a frame, but should have ${width}. ${remedy}.`);
  }
  if (data.length !== shape[0] * width) {
    refuseInput(`${name}.data has ${data.length} values, but its shape needs ${shape[0] * width}. Correct the shape.`);
  }
  const at = data.findIndex((value) => !Number.isFinite(value));
  if (at >= 0) refuseInput(`${name} holds ${data[at]} in frame ${Math.floor(at / width)}. Pass finite values.`);
}

export function checkNotNegative({ data, shape }: FeatureMatrix, name: string, remedy: string): void {
  const at = data.findIndex((value) => value < 0);
  if (at >= 0) refuseInput(`${name} is negative in frame ${Math.floor(at / shape[1])}. ${remedy}`);
}

export function frameOf({ data, shape: [, width] }: FeatureMatrix, frame: number): Float32Array {
  return data.subarray(frame * width, (frame + 1) * width);
}

/** A new matrix of this width, each of its frames filled from the same frame of `matrix`. */
export function mapFrames(
  matrix: FeatureMatrix,
  width: number,
  fill: (input: Float32Array, output: Float32Array, frame: number) => void,
): FeatureMatrix {
  const [frames] = matrix.shape;
  const result: FeatureMatrix = { data: allocate(frames * width), shape: [frames, width] };
  for (let frame = 0; frame < frames; frame++) fill(frameOf(matrix, frame), frameOf(result, frame), frame);
  return result;
}

export function mapValues({ data, shape }: FeatureMatrix, map: (value: number, at: number) => number): FeatureMatrix {
  return { data: data.map(map), shape: [...shape] };
}

/** 1 GB of floats. */
const MAX_VALUES = 2 ** 28;

export function allocate(count: number): Float32Array<ArrayBuffer> {
  if (count <= MAX_VALUES) return new Float32Array(count);
  refuseInput(`Inverting this clip takes ${count} values, over the limit of ${MAX_VALUES}. Invert it in parts.`);
}

/** Undoes one entry of `config.normalize`. */
export function removeStatistics(matrix: FeatureMatrix, statistics: Statistics = {}): FeatureMatrix {
  const [, width] = matrix.shape;
  const { scale, shift } = affineTerms(statistics, width);
  return mapValues(matrix, (value, at) => (value - shift[at % width]!) / scale[at % width]!);
}
