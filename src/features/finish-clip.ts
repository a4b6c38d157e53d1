import { computeDelta, deltaWeights } from '../engine/deltas.js';
import type { ClipSteps } from '../plan/layout.js';
import type { CepstralMap, ClipPlan } from './mel/whole-clip.js';

/** Applies the steps in place. `clip` holds each of `steps.columns`, `frames` frames after one another. */
export function finishClip(steps: ClipSteps, clip: Readonly<Record<string, Float32Array>>, frames: number): void {
  if (frames === 0) return;
  const plan = steps as ClipPlan;
  const { options } = plan;
  if (plan.logMel || plan.mfcc) {
    const bands = clip[plan.bandsColumn]!;
    const peak = maximum(bands);
    const reference = options.relativeToMax ? peak : 0;
    const floor = (range = Number.POSITIVE_INFINITY): number => peak - range;
    // The bands may be `logMel` itself, so `mfcc` reads them first.
    if (plan.mfcc) floorMfcc(clip.mfcc!, bands, plan.mfcc, floor(options.mfccRange), reference);
    if (plan.logMel) floorLogMel(clip.logMel!, bands, plan.logMel, floor(options.logMelRange), reference);
  }
  for (const name of ['logMel', 'mfcc']) {
    if (options.normalize !== 'none' && plan.columns.includes(name)) standardize(clip[name]!, frames, options);
  }
  for (const { name, of, order } of plan.derivatives) {
    const weights = deltaWeights(plan.delta);
    const sources = splitRows(clip[of]!, frames);
    for (const [index, row] of splitRows(clip[name]!, frames).entries()) {
      computeDelta(weights, order, sources, index, frames, row);
    }
  }
}

function splitRows(data: Float32Array, frames: number): Float32Array[] {
  const width = data.length / frames;
  return Array.from({ length: frames }, (_, frame) => data.subarray(frame * width, (frame + 1) * width));
}

function maximum(values: Float32Array): number {
  let peak = values[0]!;
  for (let at = 1; at < values.length; at++) if (values[at]! > peak) peak = values[at]!;
  return peak;
}

/**
 * The transform is linear, so under a floor only the bands that move need any work. A reference moves them all, and
 * may cancel a level whose rounding error would be left, so then the sums start afresh.
 */
function floorMfcc(
  mfcc: Float32Array,
  bands: Float32Array,
  { responses, shift, energyColumn }: CepstralMap,
  floor: number,
  reference: number,
): void {
  const width = shift.length;
  const startsAfresh = reference !== 0;
  // In float32 the sums would round once for each band.
  const sums = new Float64Array(width);
  for (let at = 0, row = 0; at < bands.length; row += width) {
    sums.set(startsAfresh ? shift : mfcc.subarray(row, row + width));
    if (energyColumn >= 0) sums[energyColumn] = mfcc[row + energyColumn]!;
    for (let band = 0; band < responses.length; band++) {
      const level = bands[at++]!;
      const lift = Math.max(level, floor) - (startsAfresh ? reference : level);
      if (lift === 0) continue;
      const response = responses[band]!;
      for (let column = 0; column < width; column++) sums[column]! += lift * response[column]!;
    }
    mfcc.set(sums, row);
  }
}

function floorLogMel(
  logMel: Float32Array,
  bands: Float32Array,
  { firstBand, scale, shift }: NonNullable<ClipPlan['logMel']>,
  floor: number,
  reference: number,
): void {
  const endBand = firstBand + (scale.length * bands.length) / logMel.length;
  for (let at = 0, row = 0; at < bands.length; row += scale.length) {
    for (let column = firstBand; column < endBand; column++) {
      const band = bands[at++]!;
      if (band >= floor && reference === 0) continue;
      logMel[row + column] = (Math.max(band, floor) - reference) * scale[column]! + shift[column]!;
    }
  }
}

function standardize(data: Float32Array, frames: number, options: ClipPlan['options']): void {
  const { normalize, deviation, varianceOffset, deviationOffset } = options;
  const width = normalize === 'all' ? 1 : data.length / frames;
  const count = data.length / width;
  const means = new Float64Array(width);
  const squares = new Float64Array(width);
  const eachValue = (visit: (at: number, column: number) => void): void => {
    for (let at = 0; at < data.length; at += width)
      for (let column = 0; column < width; column++) visit(at + column, column);
  };
  eachValue((at, column) => {
    means[column]! += data[at]!;
  });
  for (let column = 0; column < width; column++) means[column]! /= count;
  eachValue((at, column) => {
    squares[column]! += (data[at]! - means[column]!) ** 2;
  });
  const divisor = deviation === 'population' ? count : Math.max(1, count - 1);
  const deviations = squares.map((sum) =>
    normalize === 'columnMeans' ? 1 : Math.sqrt(sum / divisor + varianceOffset) + deviationOffset || 1,
  );
  eachValue((at, column) => {
    data[at] = (data[at]! - means[column]!) / deviations[column]!;
  });
}
