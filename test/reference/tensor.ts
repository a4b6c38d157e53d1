// A tensor is judged value by value, as the features that it is made of, so that the same tolerances apply.
import { arrange } from '../../src/clip/model-input/rows.js';
import { prepareSamples } from '../../src/clip/model-input/samples.js';
import { resolveConfig } from '../../src/features/config.js';
import { LOG_GAINS } from '../../src/features/mel/log-mel.js';
import { analyze, type Config, type Feature, type FeatureMatrix, modelInput } from '../../src/index.js';
import { type Answer, decodeFloats } from './answer.js';
import type { Matrices, Pair } from './compare.js';

/** Padding is a constant, which may differ only by the rounding of a float. */
const PADDING_TOLERANCE = 1e-6;

export function rowAxis({ modelInput }: Config): number {
  return modelInput?.axes?.indexOf('rows') ?? 0;
}

/**
 * Moves each difference between `modelInput` and the reference's tensor to the value of a feature that it came from.
 */
export function pairTensors(given: Config, clip: Float32Array, answer: Answer, kernel: 'simd' | 'js'): Pair | string {
  const { modelInput: steps = {}, ...config } = given;
  const tensor = modelInput(clip, config.sampleRate!, { config: given, kernel });
  const { shape, data } = answer.matrices.tensor!;
  if (`${shape}` !== `${tensor.shape}`) return `the tensor has the shape [${tensor.shape}], and theirs [${shape}]`;
  const theirTensor = decodeFloats(data);

  const samples = prepareSamples(clip, steps.samples ?? {});
  const features = (steps.features ?? ['logMel']) as Feature[];
  const ours = analyze(samples, config.sampleRate!, { features, config, kernel }) as unknown as Matrices;
  const values = join(features.map((feature) => ours[feature]!.data));
  const moved = values.slice();

  // Each value's place, from 1, goes through the same arrangement. Padding comes out as 0.
  let count = 0;
  const numbered = features.map((feature) => ({ ...ours[feature]!, data: ours[feature]!.data.map(() => ++count) }));
  const places = arrange(numbered, { ...steps, rows: { ...steps.rows, fill: 0 }, normalize: undefined }).data;
  const deviations = [steps.normalize?.deviation ?? 1].flat();
  for (let at = 0; at < places.length; at++) {
    const difference = (theirTensor[at]! - tensor.data[at]!) * deviations[at % deviations.length]!;
    const source = places[at]! - 1;
    if (source < 0 && !(Math.abs(difference) <= PADDING_TOLERANCE)) {
      return `the padding at ${at} is ${tensor.data[at]}, not ${theirTensor[at]}`;
    }
    const isWorstCopy = Number.isNaN(difference) || Math.abs(difference) > Math.abs(moved[source]! - values[source]!);
    if (source >= 0 && isWorstCopy) moved[source] = values[source]! + difference;
  }

  const matrices: Matrices = {};
  let start = 0;
  for (const feature of features) {
    const { data, shape } = ours[feature]!;
    matrices[feature] = { data: moved.subarray(start, start + data.length), shape };
    start += data.length;
  }
  const scales = matrices.logMel ? levelsOf(config, samples, ours.logMel!, matrices.logMel) : { dbPerUnit: [1] };
  return { samples, ours, expected: { matrices, ...scales } };
}

function join(arrays: Float32Array[]): Float32Array {
  const joined = new Float32Array(arrays.reduce((sum, { length }) => sum + length, 0));
  arrays.reduce((start, array) => {
    joined.set(array, start);
    return start + array.length;
  }, 0);
  return joined;
}

/** The decibels in a unit of each column of `logMel`, and the level of each of the reference's bands. */
function levelsOf(config: Config, samples: Float32Array, ours: FeatureMatrix, theirs: FeatureMatrix) {
  const { compression, mel, normalize, wholeClip } = resolveConfig(config, config.sampleRate!);
  const plain: Config = { ...config, normalize: undefined, wholeClip: { ...config.wholeClip, normalize: 'none' } };
  const raw = analyze(samples, config.sampleRate!, { features: ['logMel'], config: plain }).logMel;
  const dbPerRaw = (20 * Math.LOG10E) / mel.exponent / (compression.gain * LOG_GAINS[compression.type]);

  const [frames, width] = raw.shape;
  const stored = [normalize.logMel?.deviation ?? 1].flat();
  const dbPerUnit = Array.from({ length: width }, (_, column) => {
    if (wholeClip.normalize !== 'columns' && wholeClip.normalize !== 'all') {
      return dbPerRaw * stored[column % stored.length]!;
    }
    // The clip's own deviation is the ratio of the ranges before and after.
    const rangeOf = ({ data }: FeatureMatrix): number => {
      const inColumn = Array.from({ length: frames }, (_, frame) => data[frame * width + column]!);
      return Math.max(...inColumn) - Math.min(...inColumn);
    };
    return dbPerRaw * (rangeOf(raw) / rangeOf(ours) || wholeClip.deviationOffset);
  });
  const levels = raw.data.map(
    (value, at) => value * dbPerRaw + (theirs.data[at]! - ours.data[at]!) * dbPerUnit[at % width]!,
  );
  return { dbPerUnit, levels };
}
