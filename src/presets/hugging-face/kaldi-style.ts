/** The extractors that take Kaldi's filterbank. */
import type { StftOptions } from '../../config/types.js';
import type { Config } from '../../features/index.js';
import { FLOAT32_EPSILON, only } from '../arguments.js';
import { argumentOf, lengthOf, refuseLength } from './call.js';
import { paddedSide, refuseDither, sampleSteps } from './keys.js';
import type { HuggingFaceArguments, HuggingFaceConfig, Keys } from './types.js';

const INT16 = { scale: 32768 };

/** Frames of 400 samples every 160, unless `stft` says otherwise. */
function filterbank({ sampling_rate = 16000 }: Keys, bands: number, stft: StftOptions): Config {
  return {
    sampleRate: sampling_rate,
    stft: {
      windowSize: 400,
      hopSize: 160,
      symmetric: true,
      placement: 'start',
      center: false,
      removeDc: true,
      preEmphasis: 0.97,
      ...stft,
    },
    mel: { bands, minHz: 20, scale: 'htk', triangles: 'mel', norm: 'none' },
    compression: { type: 'ln', floor: FLOAT32_EPSILON },
  };
}

/** torchaudio's frames, of 25 ms every 10 ms at any rate. */
function timedFrames({ sampling_rate = 16000 }: Keys): StftOptions {
  return { windowSize: Math.trunc(sampling_rate * 25 * 0.001), hopSize: Math.trunc(sampling_rate * 10 * 0.001) };
}

export function ast(keys: Keys): Config {
  const { num_mel_bins = 128, max_length = 1024, do_normalize = true, mean = -4.2677393, std = 4.5689974 } = keys;
  const deviation = 2 * std;
  return {
    ...filterbank(keys, num_mel_bins, timedFrames(keys)),
    normalize: do_normalize ? { logMel: { mean, deviation } } : undefined,
    // The rows of zeros are normalised too.
    modelInput: { rows: { length: max_length, fill: do_normalize ? -mean / deviation : 0 } },
  };
}

export function seamless(keys: Keys, call: HuggingFaceArguments, file: HuggingFaceConfig): Config {
  const { num_mel_bins = 80, stride = 2, padding_value = 0 } = keys;
  const isNormalized = argumentOf('do_normalize_per_mel_bins', false, call, file) ?? true;
  const length = lengthOf(call, { pad_to_multiple_of: 2 });
  return {
    ...filterbank(keys, num_mel_bins, { window: 'povey' }),
    input: { ...INT16, downmix: 'first' },
    wholeClip: isNormalized ? { normalize: 'columns', varianceOffset: 1e-7, deviationOffset: 0 } : {},
    modelInput: { rows: { ...length, fill: padding_value, padAt: paddedSide(keys) }, stack: { rows: stride } },
  };
}

export function speech2Text(keys: Keys, call: HuggingFaceArguments): Config {
  refuseDither(keys);
  refuseLength(call);
  const { num_mel_bins = 80, do_ceptral_normalize = true, normalize_means = true, normalize_vars = true } = keys;
  const dividing = do_ceptral_normalize && normalize_vars;
  const centring = do_ceptral_normalize && normalize_means;
  if (dividing) only(true, 'the deviation is taken only with the mean')(normalize_means, 'normalize_means');
  return {
    ...filterbank(keys, num_mel_bins, { ...timedFrames(keys), window: 'povey' }),
    input: INT16,
    wholeClip: dividing
      ? { normalize: 'columns', deviation: 'population', deviationOffset: 0 }
      : { normalize: centring ? 'columnMeans' : 'none' },
  };
}

export function phi4(keys: Keys, call: HuggingFaceArguments): Config {
  const { feature_size = 80, n_fft = 512, win_length = 400, hop_length = 160, preemphasis = 0.97 } = keys;
  const { mel_min_frequency = 0, mel_max_frequency = 7690 } = keys;
  const sizes = { fftSize: n_fft, windowSize: win_length, hopSize: hop_length };
  const stft = { ...sizes, window: 'hamming', removeDc: false, preEmphasis: preemphasis ?? 0 } as const;
  const config = filterbank(keys, feature_size, stft);
  const samples = sampleSteps(keys, lengthOf(call));
  return {
    ...config,
    input: INT16,
    mel: { ...config.mel, minHz: mel_min_frequency, maxHz: mel_max_frequency, lastBinHz: config.sampleRate! / 2 },
    compression: { type: 'ln', floor: 1 },
    modelInput: samples && { samples },
  };
}

/** It is a class of transformers.js, which fills a clip that is too short in a way of its own. */
export function weSpeaker(keys: Keys): Config {
  const { num_mel_bins = 80, min_num_frames, fbank_centering_span = null } = keys;
  only(null, 'only the mean of the whole clip is subtracted')(fbank_centering_span, 'fbank_centering_span');
  const minLength = min_num_frames && 400 + 160 * (min_num_frames - 1);
  return {
    ...filterbank(keys, num_mel_bins, { window: 'hamming' }),
    input: INT16,
    wholeClip: { normalize: 'columnMeans' },
    modelInput: minLength ? { samples: { minLength, padAt: 'nowhere' } } : undefined,
  };
}
