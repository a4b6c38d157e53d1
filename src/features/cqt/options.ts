import { byType, fields, oneOf } from '../../config/check.js';
import { bandCount } from '../../config/limits.js';
import type { FamilyOptions, Settings } from '../../config/resolve.js';
import * as cqtLimit from './limits.js';

/** A spectrum whose bins are spaced like notes. */
export interface CqtValues {
  /** The magnitudes of the constant-Q transform, from low to high: by default 84 semitones from C1. It lags. */
  cqt: Float32Array;
  /** `cqt` summed into the 12 pitch classes from C, over the strongest of them. From 0 to 1; 0 on silence. */
  chromaCqt: Float32Array;
}

/** The options of the constant-Q features. */
export interface CqtConfig {
  /** The constant-Q transform, for `cqt` and `chromaCqt`. */
  cqt?: CqtOptions;
}

export interface CqtSettings extends Settings, CqtConfig {}

/** Each bin is a windowed sinusoid of the same number of periods. The defaults are those of `librosa.cqt`. */
export interface CqtOptions {
  /** The frequency of the lowest bin in Hz. Default: C1, which is 32.7 with `tuningHz` at 440. */
  minHz?: number;
  /** How many bins there are. Default: seven octaves of them, or as many as the sample rate holds. */
  bins?: number;
  /** Default 12. `chromaCqt` needs a multiple of 12. */
  binsPerOctave?: number;
  /**
   * With 'center', all bins of a frame describe one instant, so all wait for the longest filter. With 'newest', each
   * takes the newest sound that it can, which suits a live picture. Default 'center'.
   */
  align?: 'center' | 'newest';
  /** Multiplies the length of every filter. Less is quicker to respond, and tells notes apart less well. Default 1. */
  filterScale?: number;
  /** Default 'hann'. */
  window?: 'hann' | 'hamming' | 'blackman' | 'rectangular';
  /**
   * What a sine of amplitude a reads in a bin whose filter is N samples long: a·√N / 2 with 'rootLength', a·N / 2
   * with 'length', and a with 'amplitude'. Default 'rootLength', under which white noise is level.
   */
  scale?: 'rootLength' | 'length' | 'amplitude';
  /** Each filter's window is divided by its p-norm for this p. The readings under `scale` are for the default, 1. */
  norm?: number | 'none';
  /** The share of each filter's spectrum that is left out, from its smallest values up, to save time. Default 0.01. */
  sparsity?: number;
}

export const options: FamilyOptions = {
  checks: {
    cqt: fields<CqtOptions>({
      minHz: cqtLimit.lowestHz,
      bins: bandCount,
      binsPerOctave: cqtLimit.binsPerOctave,
      align: oneOf('center', 'newest'),
      filterScale: cqtLimit.filterScale,
      window: oneOf('hann', 'hamming', 'blackman', 'rectangular'),
      scale: oneOf('rootLength', 'length', 'amplitude'),
      norm: byType({ number: cqtLimit.norm, string: oneOf('none') }),
      sparsity: cqtLimit.sparsity,
    }),
  },
};
