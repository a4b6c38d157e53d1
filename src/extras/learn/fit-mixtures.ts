import { abortSignal, callback, fields, integer, refuseInput } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import { checkConfig } from '../../features/config.js';
import type { Config, VectorFeature } from '../../features/index.js';
import { seededRandom } from '../../random.js';
import { checkClasses, classPath, type LabelledClips } from './clips.js';
import { MixtureFit, varianceFloors } from './em.js';
import { collectFrames, pinRate } from './frames.js';
import { checkVectorFeature } from './load-learned-model.js';
import { MAX_COMPONENTS, type MixtureModel } from './model.js';
import { createPace } from './pace.js';
import { checkSeed } from './random.js';

/** What `fitMixtures` reports after each iteration. */
export interface MixtureProgress {
  /** The class being fitted. They take turns, in the order of the labels. */
  label: string;
  /** Iterations done on it, from 1. */
  iteration: number;
  /** The most that there will be. */
  iterations: number;
  /** The mean over its frames, in nats, before this iteration. */
  logLikelihood: number;
}

/** The features and the mixtures of `fitMixtures`. */
export interface FitMixturesOptions {
  /** Hz, of the clips. */
  inputRate: number;
  /** The feature whose frames are modelled. Default 'mfcc'. */
  feature?: VectorFeature;
  /** A config, or a preset's result. Default: every option's default. */
  config?: Config;
  /** Gaussians for each class. A class with fewer distinct frames gets fewer. Default 8. */
  components?: number;
  /** The most for each class. It stops sooner once the likelihood has settled. Default 100. */
  iterations?: number;
  /** Decides where the components start. Default 0. */
  seed?: number;
  /** Called after each iteration. */
  onProgress?: (progress: MixtureProgress) => void;
  /** Rejects the promise with the code 'aborted'. */
  signal?: AbortSignal;
}

/** A gain in a frame's mean log-likelihood, in nats, that is not worth another iteration. */
const SETTLED = 1e-3;

const checkOptions = fields<FitMixturesOptions>(
  {
    inputRate: checkRate,
    feature: checkVectorFeature,
    config: checkConfig,
    components: integer(1, MAX_COMPONENTS),
    iterations: integer(1, 1e6),
    seed: checkSeed,
    onProgress: callback,
    signal: abortSignal,
  },
  ['inputRate'],
);

/**
 * Fits a mixture of diagonal Gaussians to the frames of each class, by expectation-maximisation (Logan, 2000).
 *
 * @example
 * const model = await fitMixtures({ quiet, hum, whistle }, { inputRate: 48000 });
 */
export async function fitMixtures(clips: LabelledClips, options: FitMixturesOptions): Promise<MixtureModel> {
  const labels = checkClasses(clips, 'clips');
  checkOptions(options, '');
  const { inputRate, feature = 'mfcc', components = 8, iterations = 100, seed = 0, onProgress } = options;
  const config = pinRate(options.config ?? {}, inputRate);
  const pace = createPace(options.signal);

  const classes: Float32Array[][] = [];
  for (const label of labels) {
    const frames = await collectFrames(clips[label]!, { inputRate, feature, config }, pace);
    if (frames.length < components) {
      refuseInput(
        `${classPath('clips', label)} gives ${frames.length} frames, too few for ${components} components. ` +
          'Add more sound, or lower components.',
      );
    }
    classes.push(frames);
  }

  const floors = varianceFloors(classes.flat());
  const random = seededRandom(seed);
  const mixtures: MixtureModel['mixtures'] = [];
  for (const [index, label] of labels.entries()) {
    const fit = new MixtureFit(classes[index]!, floors, pace);
    await fit.start(components, random);
    let previous = Number.NEGATIVE_INFINITY;
    for (let iteration = 1; iteration <= iterations; iteration++) {
      const logLikelihood = await fit.step();
      onProgress?.({ label, iteration, iterations, logLikelihood });
      if (logLikelihood - previous < SETTLED) break;
      previous = logLikelihood;
    }
    mixtures.push(fit.components);
  }
  return { version: 1, kind: 'mixtures', config, feature, labels, mixtures };
}
