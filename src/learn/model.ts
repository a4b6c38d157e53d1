import type { Config, VectorFeature } from '../features/index.js';
import type { DmelConfig, DmelFeature } from './dmel-config.js';

export const MAX_FRAMES = 2 ** 20;
export const MAX_COMPONENTS = 1024;

/** A learned window and its linear classifier. Plain JSON. */
export interface DmelModel {
  version: 1;
  kind: 'dmel';
  /** For `createAnalyzer` and `analyze`. The learned λ is `stft.gaussianWidth`. */
  config: DmelConfig;
  feature: DmelFeature;
  /** The classifier reads exactly this many. */
  frames: number;
  labels: string[];
  /** For each label, a weight for each value of the window, frame after frame. */
  weights: number[][];
  biases: number[];
}

/** One Gaussian with a diagonal covariance. */
export interface MixtureComponent {
  weight: number;
  means: number[];
  variances: number[];
}

/** A Gaussian mixture over single frames for each class. Plain JSON. */
export interface MixtureModel {
  version: 1;
  kind: 'mixtures';
  /** For `createAnalyzer` and `analyze`. */
  config: Config;
  feature: VectorFeature;
  labels: string[];
  /** For each label. */
  mixtures: MixtureComponent[][];
}

/** The Karhunen-Loève basis of a config's compressed bands. Plain JSON. */
export interface BasisModel {
  version: 1;
  kind: 'basis';
  /** Its `mfcc.basis` holds the unit eigenvectors, strongest first, so its `mfcc` is the transform. */
  config: Config & { mfcc: { basis: readonly (readonly number[])[] } };
  /** The variance along every eigenvector, kept or not, largest first. */
  eigenvalues: number[];
}

export type Model = DmelModel | MixtureModel | BasisModel;
