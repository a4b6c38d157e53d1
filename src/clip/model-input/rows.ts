/** The steps of `modelInput` that come after the features. */

import type { ModelInputSteps, RowSteps, StackOptions } from '../../config/model-input.js';
import { assertLength } from '../../config/resolve.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { affineTerms } from '../../features/mel/statistics.js';
import type { OwnedFloats } from '../../owned-floats.js';
import { allocateFloats } from '../allocate.js';
import { fitLength } from './length.js';

/** A model's input, without a batch axis. */
export interface ModelInput {
  /** The values, with the last axis changing fastest. */
  data: OwnedFloats;
  /** The length of each axis. */
  shape: number[];
}

/** Makes one tensor of features that have the same count of frames. */
export function arrange(features: readonly FeatureMatrix[], steps: ModelInputSteps): ModelInput {
  let matrix = join(features);
  if (steps.rows) matrix = fitRows(matrix, steps.rows);
  if (steps.stack) matrix = stack(matrix, steps.stack);
  if (steps.normalize) normalizeInPlace(matrix, steps.normalize);
  return layOut(matrix, steps.axes ?? ['rows', 'columns']);
}

function allocate(shape: readonly number[]): OwnedFloats {
  const size = shape.reduce((product, length) => product * length);
  return allocateFloats(size, `A tensor of [${shape}]`);
}

function join(features: readonly FeatureMatrix[]): FeatureMatrix {
  const rows = features[0]!.shape[0];
  const columns = features.reduce((sum, { shape }) => sum + shape[1], 0);
  const data = allocate([rows, columns]);
  let firstColumn = 0;
  for (const { data: values, shape } of features) {
    const width = shape[1];
    for (let row = 0; row < rows; row++) {
      data.set(values.subarray(row * width, (row + 1) * width), row * columns + firstColumn);
    }
    firstColumn += width;
  }
  return { data, shape: [rows, columns] };
}

function fitRows({ data: values, shape: [rows, columns] }: FeatureMatrix, steps: RowSteps): FeatureMatrix {
  const { first, kept, before, total } = fitLength(rows, steps, 'rows', steps.extra);
  const data = allocate([total, columns]).fill(steps.fill ?? 0);
  data.set(values.subarray(first * columns, (first + kept) * columns), before * columns);
  return { data, shape: [total, columns] };
}

function stack({ data: values, shape: [rows, columns] }: FeatureMatrix, options: StackOptions): FeatureMatrix {
  const { rows: depth, stride = depth, before = 0, edges = 'drop', interleave = false } = options;
  const stacks = edges === 'drop' ? Math.max(0, 1 + Math.floor((rows - depth) / stride)) : Math.ceil(rows / stride);
  const width = depth * columns;
  const data = allocate([stacks, width]);
  const [layerStep, columnStep] = interleave ? [1, depth] : [columns, 1];
  for (let index = 0; index < stacks; index++) {
    for (let layer = 0; layer < depth; layer++) {
      const wanted = index * stride - before + layer;
      const row = Math.min(Math.max(wanted, 0), rows - 1);
      if (row !== wanted && edges === 'zeros') continue;
      const start = index * width + layer * layerStep;
      for (let column = 0; column < columns; column++) {
        data[start + column * columnStep] = values[row * columns + column]!;
      }
    }
  }
  return { data, shape: [stacks, width] };
}

function normalizeInPlace({ data, shape }: FeatureMatrix, statistics: ModelInputSteps['normalize'] & object): void {
  const columns = shape[1];
  assertLength(statistics.mean, 'config.modelInput.normalize.mean', columns);
  assertLength(statistics.deviation, 'config.modelInput.normalize.deviation', columns);
  const { scale, shift } = affineTerms(statistics, columns);
  for (let at = 0; at < data.length; at++) data[at] = data[at]! * scale[at % columns]! + shift[at % columns]!;
}

function layOut({ data: values, shape: [rows, columns] }: FeatureMatrix, axes: ModelInputSteps['axes'] & object) {
  const shape = axes.map((axis) => (axis === 'rows' ? rows : axis === 'columns' ? columns : axis));
  // How far one step along each axis moves in `values`. Along an axis of copies, nowhere.
  const strides = axes.map((axis) => (axis === 'rows' ? columns : axis === 'columns' ? 1 : 0));
  const data = allocate(shape);
  let written = 0;
  const copyAxis = (axis: number, start: number): void => {
    const isLast = axis === axes.length - 1;
    for (let step = 0; step < shape[axis]!; step++) {
      const at = start + step * strides[axis]!;
      if (isLast) data[written++] = values[at]!;
      else copyAxis(axis + 1, at);
    }
  };
  copyAxis(0, 0);
  return { data, shape };
}
