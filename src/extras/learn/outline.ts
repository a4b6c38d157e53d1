// A network's scores do not say whether a sound is one that it has heard: far from all of them, they only grow surer.
// So a DMEL model also keeps an outline of each class: a small Gaussian mixture over the cepstra of its frames.
import type { FeatureMatrix } from '../../features/frame.js';
import { matrix, multiply } from '../nn/product.js';
import type { DmelFeature } from './dmel-config.js';
import type { DmelLayer } from './dmel-layer.js';
import type { DmelExample } from './dmel-trainer.js';
import { MixtureFit, varianceFloors } from './em.js';
import type { MixtureComponent } from './model.js';
import type { Pace } from './pace.js';
import { type Random, shuffled } from './random.js';

const MAX_CEPSTRA = 13;
const POWER_OFFSET = 1e-10;
const COMPONENTS = 4;
const ITERATIONS = 10;
/** A class's clips are drawn until they give this many frames. */
const FRAMES_PER_CLASS = 2000;

/** Values in an outline's frame, for a feature of this width. */
export function outlineWidth(width: number): number {
  return Math.min(width, MAX_CEPSTRA);
}

/** Returns the function that gives the cepstra of each frame of this feature. */
export function createCepstra(feature: DmelFeature, width: number): (values: Float32Array) => FeatureMatrix {
  const count = outlineWidth(width);
  const cosines = new Float32Array(width * count).map((_, at) => {
    const band = Math.floor(at / count);
    const order = at % count;
    return Math.cos((Math.PI * order * (band + 0.5)) / width) / Math.sqrt(width);
  });
  return (values) => {
    const logarithms = feature === 'power' ? values.map((power) => Math.log(power + POWER_OFFSET)) : values;
    const data = multiply(matrix(logarithms, width), matrix(cosines, count));
    return { data, shape: [values.length / width, count] };
  };
}

export interface OutlineOptions {
  /** At the learned λ. */
  layer: DmelLayer;
  feature: DmelFeature;
  frames: number;
  random: Random;
  pace: Pace;
}

/** An outline for each class, from its examples. */
export async function fitOutlines(
  classes: readonly DmelExample[][],
  options: OutlineOptions,
): Promise<MixtureComponent[][]> {
  const framesByClass: Float32Array[][] = [];
  for (const examples of classes) framesByClass.push(await drawFrames(examples, options));
  const floors = varianceFloors(framesByClass.flat());
  const outlines: MixtureComponent[][] = [];
  for (const frames of framesByClass) {
    const fit = new MixtureFit(frames, floors, options.pace);
    await fit.start(COMPONENTS, options.random);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) await fit.step();
    outlines.push(fit.components);
  }
  return outlines;
}

async function drawFrames(examples: readonly DmelExample[], options: OutlineOptions): Promise<Float32Array[]> {
  const { layer, feature, frames, random, pace } = options;
  const cepstraOf = createCepstra(feature, layer.width);
  const values = new Float32Array(frames * layer.width);
  const drawn: Float32Array[] = [];
  for (const { clip, firstFrame } of shuffled(examples, random).slice(0, Math.ceil(FRAMES_PER_CLASS / frames))) {
    await pace();
    layer.run(clip, firstFrame, values);
    const { data, shape } = cepstraOf(values);
    for (let start = 0; start < data.length; start += shape[1]) drawn.push(data.subarray(start, start + shape[1]));
  }
  return drawn;
}
