import type { Config, VectorFeature } from '../../features/index.js';
import type { DmelConfig, DmelFeature } from './dmel-config.js';

export const MAX_FRAMES = 2 ** 20;
export const MAX_COMPONENTS = 1024;
export const MAX_BLOCKS = 8;
export const MAX_CHANNELS = 512;
export const MIN_TAKES = 3;
export const MAX_TAKES = 20;
export const MIN_WORD_FRAMES = 10;
export const MAX_WORD_FRAMES = 300;
/** A template reaches this far past each end of its word, so that the middle of a longer word fits it less well. */
export const RIM_FRAMES = 2;

/** A 3 × 3 convolution and a ReLU, followed by the mean of each 2 × 2 pixels, or in the last block of all pixels. */
export interface ConvolutionBlock {
  /** Row-major, as [3 frames, 3 bands, input channels, output channels]. */
  kernel: number[];
  /** For each output channel. */
  biases: number[];
}

/** A learned window and its classifier. Plain JSON. */
export interface DmelModel {
  /** The version of the model's format. */
  version: 1;
  /** Tells the kinds of model apart. */
  kind: 'dmel';
  /** For `createAnalyzer` and `analyze`. The learned λ is `stft.gaussianWidth`. */
  config: DmelConfig;
  /** The feature that the model reads. */
  feature: DmelFeature;
  /** The classifier reads exactly this many. */
  frames: number;
  /** The names that it was taught, in the order of its other lists. */
  labels: string[];
  /** The blocks of a convolutional network. A linear classifier has none. */
  convolutions?: ConvolutionBlock[];
  /** For each label, a weight for each value of the window, frame after frame, or for each channel of the last block. */
  weights: number[][];
  /** For each label. */
  biases: number[];
  /** For each label, a mixture over the cepstra of its frames. A classifier needs them only for its option `unknown`. */
  outlines?: MixtureComponent[][];
}

/** One Gaussian with a diagonal covariance. */
export interface MixtureComponent {
  /** Its share of the mixture, from 0 to 1. */
  weight: number;
  /** For each column, in the feature's unit. */
  means: number[];
  /** For each column, in the square of the feature's unit. */
  variances: number[];
}

/** A Gaussian mixture over single frames for each class. Plain JSON. */
export interface MixtureModel {
  /** The version of the model's format. */
  version: 1;
  /** Tells the kinds of model apart. */
  kind: 'mixtures';
  /** For `createAnalyzer` and `analyze`. */
  config: Config;
  /** The feature that the model reads. */
  feature: VectorFeature;
  /** The names that it was taught, in the order of its other lists. */
  labels: string[];
  /** For each label. */
  mixtures: MixtureComponent[][];
}

/** The Karhunen-Loève basis of a config's compressed bands. Plain JSON. */
export interface BasisModel {
  /** The version of the model's format. */
  version: 1;
  /** Tells the kinds of model apart. */
  kind: 'basis';
  /** Its `mfcc.basis` holds the unit eigenvectors, strongest first, so its `mfcc` is the transform. */
  config: Config & {
    /** The options of `mfcc`, with the fitted basis. */
    mfcc: {
      /** A row for each coefficient, with a weight for each band. */
      basis: readonly (readonly number[])[];
    };
  };
  /** The variance along every eigenvector, kept or not, largest first. */
  eigenvalues: number[];
}

/** One word of a `WordModel`. */
export interface Word {
  /** The average of its takes: a unit vector for every 10 ms. */
  template: number[][];
  /** The mean cosine distance from the template that a `distance` of 1 stands for. */
  threshold: number;
  /** The `distance` of each take from the average of the others. One over 1 is unlike them: record it again. */
  takeDistances: number[];
}

/** Words learned from a few takes each, for `createSpotter`. Plain JSON. */
export interface WordModel {
  /** The version of the model's format. */
  version: 1;
  /** Tells the kinds of model apart. */
  kind: 'words';
  /** For `createAnalyzer` and `analyze`. */
  config: Config;
  /** The feature that the model reads. */
  feature: 'mel';
  /** The names that it was taught, in the order of its other lists. */
  labels: string[];
  /** For each label. */
  words: Word[];
}

/**
 * The type of `loadModel`'s result when no kind is named. Programs tell these three apart by elimination, so a
 * further kind here would stop them compiling.
 */
export type Model = DmelModel | MixtureModel | BasisModel;

/** A model of any kind. */
export type StoredModel = Model | WordModel;
