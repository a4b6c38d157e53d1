import { oneOf } from '../config/check.js';
import * as limit from '../config/limits.js';
import type { Config } from '../features/index.js';
import { type CommonArguments, checkArguments, checkAtMost, finish } from './arguments.js';

/** The arguments of `MelSpectrogramFeatures`. */
export interface VocosArguments extends CommonArguments {
  /** Hz. Default 24000. */
  sample_rate?: number;
  /** Samples. Default 1024. */
  n_fft?: number;
  /** Samples. Default 256. */
  hop_length?: number;
  /** Mel bands. Default 100. */
  n_mels?: number;
  /** Default 'center'. */
  padding?: 'center' | 'same';
}

/** Vocos: `logMel` is `MelSpectrogramFeatures`. */
export function vocos(args: VocosArguments = {}): Config {
  checkArguments(args, {
    sample_rate: limit.checkRate,
    n_fft: limit.fftSize,
    hop_length: limit.hopSize,
    n_mels: limit.bandCount,
    padding: oneOf('center', 'same'),
  });
  const { sample_rate = 24000, n_fft = 1024, hop_length = 256, n_mels = 100 } = args;
  checkAtMost('hop_length', hop_length, 'n_fft', n_fft);
  const pad = (args.padding === 'same' ? n_fft - hop_length : n_fft) >> 1;
  const nyquist = sample_rate >> 1;
  return finish(args, {
    sampleRate: sample_rate,
    stft: { fftSize: n_fft, hopSize: hop_length },
    padding: { mode: 'reflect', before: pad, after: pad },
    mel: { bands: n_mels, maxHz: nyquist, scale: 'htk', norm: 'none', exponent: 1, lastBinHz: nyquist },
    compression: { type: 'ln', floor: 1e-7 },
    modelInput: { axes: ['columns', 'rows'] },
  });
}
