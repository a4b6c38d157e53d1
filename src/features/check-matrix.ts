import { describe, isA, refuseInput } from '../config/check.js';
import type { FeatureMatrix } from './frame.js';

/** Throws unless the argument `name` has the fields of a matrix. `origin` tells the user where to get one. */
export function assertMatrixFields(matrix: unknown, name: string, origin: string): asserts matrix is FeatureMatrix {
  const remedy = `Pass { data: Float32Array, shape: [frames, width] } ${origin}.`;
  const isRecord = typeof matrix === 'object' && matrix !== null && ('data' in matrix || 'shape' in matrix);
  if (!isRecord) refuseInput(`${name} is ${describe(matrix)}. ${remedy}`);

  const { data, shape } = matrix as Record<string, unknown>;
  if (!isA('Float32Array', data)) refuseInput(`${name}.data is ${describe(data)}. ${remedy}`);
  if (!Array.isArray(shape) || shape.length !== 2) refuseInput(`${name}.shape is ${describe(shape)}. ${remedy}`);
  const wrong = shape.findIndex((size) => !Number.isInteger(size) || size < 0);
  if (wrong >= 0) refuseInput(`${name}.shape[${wrong}] is ${describe(shape[wrong])}. ${remedy}`);
}
