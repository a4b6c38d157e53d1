import { warn } from '../../config/advice.js';
import { boolean, type Check, describe, integer, listOf, number, oneOf, string } from '../../config/check.js';
import * as limit from '../../config/limits.js';
import type { LengthOptions } from '../../config/model-input.js';
import { only, orNone } from '../arguments.js';
import type { HuggingFaceConfig, Keys } from './types.js';

/** Checks each key when it is read, so that one which the class does not read may hold anything. */
export function checkedKeys(file: HuggingFaceConfig): Keys {
  const checks = keyChecks();
  return new Proxy({} as Keys, {
    get(_, key: keyof Keys) {
      if (file[key] !== undefined) checks[key](file[key], key);
      return file[key];
    },
  });
}

/** The extractors that share a key agree on its type. */
function keyChecks(): Record<keyof Keys, Check> {
  const signed = number(-1e12, 1e12);
  const seconds = integer(1, 1000);
  return {
    sampling_rate: limit.checkRate,
    feature_size: limit.bandCount,
    num_mel_bins: limit.bandCount,
    n_mels: limit.bandCount,
    n_fft: limit.fftSize,
    fft_window_size: limit.fftSize,
    filter_length: orNone(limit.fftSize),
    win_length: limit.windowSize,
    hop_length: limit.hopSize,
    frame_length_ms: limit.positive,
    hop_length_ms: limit.positive,
    win_function: oneOf('hann', 'hann_window', 'hamming', 'hamming_window', 'povey', 'boxcar'),
    center: boolean,
    fft_overdrive: boolean,
    dither: limit.amount,
    input_scale_factor: limit.inputScale,
    preemphasis: orNone(limit.fraction),
    preemphasis_htk_flavor: boolean,
    fmin: limit.hertz,
    fmax: orNone(limit.hertz),
    frequency_min: limit.hertz,
    frequency_max: limit.hertz,
    min_frequency: limit.hertz,
    max_frequency: limit.hertz,
    mel_min_frequency: limit.hertz,
    mel_max_frequency: limit.hertz,
    mel_floor: limit.amount,
    compression_factor: limit.positive,
    compression_clip_val: limit.positive,
    global_log_mel_max: orNone(number(-20, 20)),
    do_normalize: orNone(boolean),
    do_ceptral_normalize: boolean,
    normalize_means: boolean,
    normalize_vars: boolean,
    normalize_min: signed,
    normalize_max: signed,
    mean: signed,
    std: limit.positive,
    per_bin_mean: orNone(listOf(signed, 1, limit.MAX_BANDS)),
    per_bin_stddev: orNone(listOf(limit.positive, 1, limit.MAX_BANDS)),
    fbank_centering_span: orNone(limit.amount),
    chunk_length: seconds,
    max_length_s: seconds,
    max_length: limit.hopSize,
    min_num_frames: orNone(integer(0, 10000)),
    stride: integer(1, 100),
    padding: string,
    padding_side: oneOf('left', 'right'),
    padding_value: signed,
    truncation: string,
  };
}

/** Where an extractor pads. */
export function paddedSide(keys: Keys): LengthOptions['padAt'] {
  return keys.padding_side === 'left' ? 'start' : 'end';
}

/** The steps of an extractor that cuts or pads samples, if it does. */
export function sampleSteps(keys: Keys, length: LengthOptions | undefined): LengthOptions | undefined {
  if (!(length?.length ?? length?.minLength ?? length?.multiple)) return length;
  only(0, 'samples are padded with zeros')(keys.padding_value ?? 0, 'padding_value');
  return { ...length, padAt: paddedSide(keys) };
}

export function refuseDither({ dither = 0 }: Keys): void {
  only(0, 'dither is random, so no two runs of it agree')(dither, 'dither');
}

/** Some classes save sizes that they never read back. If those differ, the model was trained with other settings. */
export function warnOfSaved(name: string, saved: unknown, used: number): void {
  if (saved === undefined || saved === used) return;
  warn(`${name} is ${describe(saved)}, but transformers ignores it and takes ${used}. So does this config.`);
}
