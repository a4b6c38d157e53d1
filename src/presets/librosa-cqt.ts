import { boolean, type Check, fields, number, oneOf } from '../config/check.js';
import { bandCount } from '../config/limits.js';
import * as cqtLimit from '../features/cqt/limits.js';
import type { CqtOptions } from '../features/cqt/options.js';
import { orNone } from './arguments.js';

/** The arguments of `librosa.cqt`, but for `sr` and `hop_length`, which it shares with the spectrogram. */
export interface LibrosaCqtArguments {
  /** Hz. Default null: C1, which is 32.7. */
  fmin?: number | null;
  /** Default 84. */
  n_bins?: number;
  /** Default 12. */
  bins_per_octave?: number;
  /** In fractions of a bin. Default 0. `None`, which estimates it from the whole clip, cannot be streamed. */
  tuning?: number;
  /** Default 1. */
  filter_scale?: number;
  /** Default 1. */
  norm?: number | null;
  /** Default 0.01. */
  sparsity?: number;
  /** Default 'hann'. */
  window?: 'hann' | 'hamming' | 'blackman' | 'boxcar';
  /** Default true. */
  scale?: boolean;
  /** Only the default: a stream is preceded by silence. */
  pad_mode?: 'constant';
  /** Only the default, and its finer twin. */
  res_type?: 'soxr_hq' | 'soxr_vhq';
}

const C1_HZ = 440 * 2 ** (-45 / 12);

export const checkCqtArguments: Check = fields<LibrosaCqtArguments>({
  fmin: orNone(cqtLimit.lowestHz),
  n_bins: bandCount,
  bins_per_octave: cqtLimit.binsPerOctave,
  tuning: number(-1, 1),
  filter_scale: cqtLimit.filterScale,
  norm: orNone(cqtLimit.norm),
  sparsity: cqtLimit.sparsity,
  window: oneOf('hann', 'hamming', 'blackman', 'boxcar'),
  scale: boolean,
  pad_mode: oneOf('constant'),
  res_type: oneOf('soxr_hq', 'soxr_vhq'),
});

export function cqtOptions(args: LibrosaCqtArguments): CqtOptions {
  const { n_bins = 84, bins_per_octave = 12, tuning = 0, norm, window } = args;
  return {
    minHz: (args.fmin ?? C1_HZ) * 2 ** (tuning / bins_per_octave),
    bins: n_bins,
    binsPerOctave: bins_per_octave,
    filterScale: args.filter_scale,
    window: window === 'boxcar' ? 'rectangular' : window,
    scale: args.scale === false ? 'length' : undefined,
    norm: norm === null ? 'none' : norm,
    sparsity: args.sparsity,
  };
}
