import { boolean, type Check, integer, listOf, number, oneOf, plainObject, string } from '../../config/check.js';
import * as limit from '../../config/limits.js';
import type { LengthOptions } from '../../config/model-input.js';
import { only, orNone } from '../arguments.js';
import type { Keys } from './types.js';

/** Checks each key by itself. The extractors that share a key agree on its type. */
export function keyChecks(): Record<keyof Keys, Check> {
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
    frame_length: limit.windowSize,
    frame_length_ms: limit.positive,
    hop_length_ms: limit.positive,
    win_function: oneOf('hann', 'hann_window', 'hamming', 'hamming_window', 'povey', 'boxcar'),
    melspec_kwargs: plainObject,
    center: boolean,
    fft_overdrive: boolean,
    dither: only(0, 'dither is random, so no two runs of it agree'),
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
    do_normalize: boolean,
    do_normalize_per_mel_bins: boolean,
    do_ceptral_normalize: boolean,
    normalize_means: boolean,
    normalize_vars: boolean,
    normalize_min: signed,
    normalize_max: signed,
    mean: signed,
    std: limit.positive,
    per_bin_mean: orNone(listOf(signed, 1, limit.MAX_BANDS)),
    per_bin_stddev: orNone(listOf(limit.positive, 1, limit.MAX_BANDS)),
    fbank_centering_span: only(null, 'only the mean of the whole clip is subtracted'),
    chunk_length: seconds,
    max_length_s: seconds,
    max_length: limit.hopSize,
    min_num_frames: orNone(integer(0, 10000)),
    stride: integer(1, 100),
    padding: string,
    padding_side: oneOf('left', 'right'),
    padding_value: signed,
    truncation: oneOf('fusion', 'rand_trunc'),
  };
}

/** Where an extractor pads. */
export function paddedSide(keys: Keys): LengthOptions['padAt'] {
  return keys.padding_side === 'left' ? 'start' : 'end';
}

/** The same for one that pads samples, which are always zeros here. */
export function paddedSideOfSamples(keys: Keys): LengthOptions['padAt'] {
  only(0, 'samples are padded with zeros')(keys.padding_value ?? 0, 'padding_value');
  return paddedSide(keys);
}

/** Some classes save sizes that they never read back. If those differ, the model was trained with other settings. */
export function assertSaved(name: string, saved: unknown, used: number): void {
  if (saved !== undefined) only(used, 'transformers would ignore it. Give the keys that the class takes')(saved, name);
}
