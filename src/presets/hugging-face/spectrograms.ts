/** The extractors that take a plain mel spectrogram. */
import { oneOf } from '../../config/check.js';
import { nextPowerOfTwo } from '../../config/resolve.js';
import type { WindowName } from '../../config/types.js';
import type { Config } from '../../features/index.js';
import type { MelOptions } from '../../features/mel/types.js';
import { melBands, only, roundToEven } from '../arguments.js';
import { argumentOf, lengthOf, refuseLength } from './call.js';
import { paddedSide, refuseDither, sampleSteps, warnOfSaved } from './keys.js';
import type { HuggingFaceArguments, HuggingFaceConfig, Keys } from './types.js';

/** (log10 x + 4) / 4, and the range of 8 that Whisper keeps of the logarithm. */
const WHISPER_LOG = { type: 'log10', floor: 1e-10, gain: 1 / 4, bias: 1 } as const;
const WHISPER_RANGE = { logMelRange: 8 / 4 };

/** transformers' `mel_filter_bank`: Slaney's scale with its norm, or HTK's with none. */
function filters(rate: number, bands: number, minHz: number, maxHz: number, scale: 'slaney' | 'htk'): MelOptions {
  const range = melBands({ bands, minHz, maxHz, scale }, rate, 'The lowest frequency', 'the highest');
  return { ...range, norm: scale === 'htk' ? 'none' : 'area', lastBinHz: rate >> 1 };
}

function windowOf({ win_function = 'hann' }: Keys): WindowName {
  return win_function === 'boxcar' ? 'rectangular' : (win_function.replace('_window', '') as WindowName);
}

/** Whisper's frames, without the last one. */
function whisperFrames(keys: Keys, bands: number, center = true): Config {
  const { sampling_rate = 16000, n_fft = 400, hop_length = 160 } = keys;
  const before = center ? n_fft >> 1 : 0;
  return {
    sampleRate: sampling_rate,
    stft: { fftSize: n_fft, hopSize: hop_length },
    padding: { mode: 'reflect', before, after: before - hop_length },
    mel: filters(sampling_rate, bands, 0, 8000, 'slaney'),
    compression: WHISPER_LOG,
    wholeClip: WHISPER_RANGE,
    modelInput: { axes: ['columns', 'rows'] },
  };
}

export function whisperExtractor(keys: Keys, call: HuggingFaceArguments, file: HuggingFaceConfig): Config {
  const { feature_size = 80, chunk_length = 30 } = keys;
  refuseDither(keys);
  const config = whisperFrames(keys, feature_size);
  const padding = argumentOf('padding', 'longest', call, file) ?? 'max_length';
  const length = lengthOf(call, { padding, truncation: true, max_length: chunk_length * config.sampleRate! });
  const normalize = argumentOf('do_normalize', true, call, file) ? 'standard' : undefined;
  if (normalize) only('right', 'do_normalize erases the sound otherwise')(keys.padding_side ?? 'right', 'padding_side');
  const samples = { ...sampleSteps(keys, length), padAt: paddedSide(keys), normalize } as const;
  return { ...config, modelInput: { ...config.modelInput, samples } };
}

export function voxtral(keys: Keys, call: HuggingFaceArguments, file: HuggingFaceConfig): Config {
  const { feature_size = 128, global_log_mel_max = 1.5 } = keys;
  const frames = whisperFrames(keys, feature_size, argumentOf('center', false, call, file));
  const config = { ...frames, modelInput: { ...frames.modelInput, samples: sampleSteps(keys, lengthOf(call)) } };
  if (global_log_mel_max === null) return config;
  const floor = Math.max(WHISPER_LOG.floor, 10 ** (global_log_mel_max - 8));
  return { ...config, compression: { ...WHISPER_LOG, floor }, wholeClip: undefined };
}

export function granite(keys: Keys, _: HuggingFaceArguments, file: HuggingFaceConfig): Config {
  const { sampling_rate = 16000, n_fft = 512, win_length = 400, hop_length = 160, n_mels = 80 } = keys;
  for (const [name, used] of Object.entries({ sample_rate: sampling_rate, n_fft, win_length, hop_length, n_mels })) {
    warnOfSaved(`melspec_kwargs.${name}`, Object(file.melspec_kwargs)[name], used);
  }
  return {
    sampleRate: sampling_rate,
    stft: { fftSize: n_fft, windowSize: win_length, hopSize: hop_length },
    padding: { mode: 'reflect' },
    mel: filters(sampling_rate, n_mels, 0, sampling_rate >> 1, 'htk'),
    compression: WHISPER_LOG,
    wholeClip: WHISPER_RANGE,
    modelInput: { stack: { rows: 2 } },
  };
}

export function clap(keys: Keys, call: HuggingFaceArguments): Config {
  const { sampling_rate = 48000, feature_size = 64, fft_window_size = 1024, hop_length = 480 } = keys;
  const { frequency_min = 0, frequency_max = 14000, max_length_s = 10 } = keys;
  const padding = ((call.padding ?? true) === true ? keys.padding : call.padding) ?? 'repeatpad';
  const truncation = call.truncation ?? keys.truncation ?? 'fusion';
  oneOf('fusion', 'rand_trunc')(truncation, 'truncation');
  const length = call.max_length ?? max_length_s * sampling_rate;
  const fills = { repeatpad: 'repeatWhole', repeat: 'repeat', pad: 'zeros' } as const;
  oneOf(...Object.keys(fills))(padding, 'padding');
  const isFused = truncation === 'fusion';
  return {
    sampleRate: sampling_rate,
    stft: { fftSize: fft_window_size, hopSize: hop_length },
    padding: { mode: 'reflect' },
    mel: filters(sampling_rate, feature_size, frequency_min, frequency_max, isFused ? 'htk' : 'slaney'),
    modelInput: {
      // Of a longer clip, the extractor takes random parts.
      samples: { length, fill: fills[padding as 'pad'], cutAt: 'nowhere' },
      axes: [isFused ? 4 : 1, 'rows', 'columns'],
    },
  };
}

export function parakeet(keys: Keys, call: HuggingFaceArguments): Config {
  refuseLength(call);
  const { sampling_rate = 16000, feature_size = 80, n_fft = 512, win_length = 400, hop_length = 160 } = keys;
  const { preemphasis = 0.97 } = keys;
  return {
    sampleRate: sampling_rate,
    input: { preEmphasis: preemphasis ?? 0 },
    stft: { fftSize: n_fft, windowSize: win_length, hopSize: hop_length, symmetric: true },
    // The last frame does not count, and a row of zeros stands for it.
    padding: { before: n_fft >> 1, after: (n_fft >> 1) - hop_length },
    mel: filters(sampling_rate, feature_size, 0, sampling_rate / 2, 'slaney'),
    compression: { type: 'ln', offset: 2 ** -24 },
    wholeClip: { normalize: 'columns' },
    modelInput: { rows: { extra: 1 } },
  };
}

export function gemma3n(keys: Keys, call: HuggingFaceArguments, file: HuggingFaceConfig): Config {
  refuseDither(keys);
  const { sampling_rate = 16000, feature_size = 128, frame_length_ms = 32, hop_length_ms = 10 } = keys;
  const { min_frequency = 125, max_frequency = 7600, mel_floor = 1e-5, preemphasis = 0.97 } = keys;
  const windowSize = roundToEven((sampling_rate * frame_length_ms) / 1000);
  const hopSize = roundToEven((sampling_rate * hop_length_ms) / 1000);
  warnOfSaved('frame_length', file.frame_length, windowSize);
  warnOfSaved('hop_length', file.hop_length, hopSize);
  const length = lengthOf(call, { truncation: true, max_length: 480000, pad_to_multiple_of: 128 });
  const fftSize = nextPowerOfTwo(windowSize) * (keys.fft_overdrive === false ? 1 : 2);
  // A frame takes one more sample than it uses: the one before it for the signal's pre-emphasis, or else the next.
  const onSignal = keys.preemphasis_htk_flavor === false && preemphasis;
  return {
    sampleRate: sampling_rate,
    input: { scale: keys.input_scale_factor, preEmphasis: onSignal || 0 },
    stft: { fftSize, windowSize, hopSize, placement: 'start', preEmphasis: onSignal ? 0 : (preemphasis ?? 0) },
    padding: onSignal ? { before: -1, after: 0 } : { before: 0, after: -1 },
    mel: {
      ...filters(sampling_rate, feature_size, min_frequency, max_frequency, 'htk'),
      exponent: 1,
      lastBinHz: undefined,
    },
    compression: { type: 'ln', floor: mel_floor },
    normalize: { logMel: { mean: keys.per_bin_mean ?? 0, deviation: keys.per_bin_stddev ?? 1 } },
    modelInput: { samples: sampleSteps(keys, length) },
  };
}

/** The spectrogram of `audio_target`. Its sizes are in milliseconds. */
export function speechT5(keys: Keys, call: HuggingFaceArguments): Config {
  const { sampling_rate = 16000, num_mel_bins = 80, win_length = 64, hop_length = 16 } = keys;
  const { fmin = 80, fmax, mel_floor = 1e-10 } = keys;
  const samplesIn = (milliseconds: number): number => Math.floor((milliseconds * sampling_rate) / 1000);
  const length = lengthOf(call, { padding: false });
  return {
    sampleRate: sampling_rate,
    stft: {
      windowSize: samplesIn(win_length),
      hopSize: samplesIn(hop_length),
      window: windowOf(keys),
      placement: 'start',
    },
    padding: { mode: 'reflect' },
    mel: { ...filters(sampling_rate, num_mel_bins, fmin, fmax ?? 7600, 'slaney'), exponent: 1 },
    compression: { type: 'log10', floor: mel_floor },
    modelInput: length && { rows: { ...length, fill: keys.padding_value, padAt: paddedSide(keys) } },
  };
}

export function univNet(keys: Keys, call: HuggingFaceArguments): Config {
  const { sampling_rate = 24000, num_mel_bins = 100, win_length = 1024, hop_length = 256, filter_length = 1024 } = keys;
  const { fmin = 0, fmax, mel_floor = 1e-9, compression_clip_val = 1e-5, compression_factor = 1 } = keys;
  const { max_length_s = 10, normalize_min = -11.512925148010254, normalize_max = 2.3143386840820312 } = keys;
  only(false, 'true would pad the clip twice')(keys.center ?? false, 'center');
  only(filter_length ?? nextPowerOfTwo(win_length), 'the window must fill the FFT')(win_length, 'win_length');
  const length = lengthOf(call, { truncation: true, max_length: max_length_s * sampling_rate });
  const pad = (win_length - hop_length) >> 1;
  const statistics = { mean: (normalize_min + normalize_max) / 2, deviation: (normalize_max - normalize_min) / 2 };
  return {
    sampleRate: sampling_rate,
    stft: { fftSize: win_length, hopSize: hop_length, window: windowOf(keys), magnitudeOffset: mel_floor },
    padding: { mode: 'reflect', before: pad, after: pad },
    mel: { ...filters(sampling_rate, num_mel_bins, fmin, fmax ?? sampling_rate / 2, 'slaney'), exponent: 1 },
    compression: { type: 'ln', floor: compression_clip_val, bias: Math.log(compression_factor) },
    normalize: (call.do_normalize ?? keys.do_normalize) ? { logMel: statistics } : undefined,
    modelInput: { samples: sampleSteps(keys, length) },
  };
}
