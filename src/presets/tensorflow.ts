import { boolean, byType, integer, oneOf, refuse } from '../config/check.js';
import * as limit from '../config/limits.js';
import { nextPowerOfTwo } from '../config/resolve.js';
import type { StftOptions } from '../config/types.js';
import type { Config } from '../features/index.js';
import { below, type CommonArguments, checkArguments, checkAtMost, checkWeights, finish, orNone } from './arguments.js';
import { cutWindow } from './windows.js';

/** The arguments of `tf.signal.stft` and `linear_to_mel_weight_matrix`, and the steps that a script puts between. */
export interface TfSignalArguments extends CommonArguments {
  /** Hz. Default 8000. */
  sample_rate?: number;
  /** Samples. Default 256, which gives the default of 129 bins. */
  frame_length?: number;
  /** Samples. Default: half of `frame_length`. */
  frame_step?: number;
  /**
   * Samples. A longer frame is cut to this, as in the reference. Default null: the power of two that holds
   * `frame_length`.
   */
  fft_length?: number | null;
  /** The name of a function of `tf.signal`, `frame_length` weights, or null for none. Default 'hann_window'. */
  window_fn?: 'hann_window' | 'hamming_window' | readonly number[] | null;
  /** Default false. */
  pad_end?: boolean;
  /** Mel bands. Default 20. */
  num_mel_bins?: number;
  /** If given, it must be what `fft_length` gives. */
  num_spectrogram_bins?: number;
  /** Hz. Default 125. */
  lower_edge_hertz?: number;
  /** Hz. Default 3800. */
  upper_edge_hertz?: number;
  /** The filters take `tf.abs(stft) ** power`. Default 1. */
  power?: number;
  /** `logMel` is `tf.math.log(mel + log_offset)`. Default 1e-6. */
  log_offset?: number;
  /** `mfcc` is `mfccs_from_log_mel_spectrograms(logMel)[..., :num_mfccs]`. Default: all of them. */
  num_mfccs?: number;
}

/** The arguments of the ops `audio_spectrogram` and `mfcc`, which speech_commands models use. */
export interface TfMfccOpArguments extends CommonArguments {
  /** Hz. Default 16000. */
  sample_rate?: number;
  /** Samples in a frame. */
  window_size: number;
  /** Samples between frames. */
  stride: number;
  /** speech_commands passes true. Default false. */
  magnitude_squared?: boolean;
  /** Hz. Default 20. */
  lower_frequency_limit?: number;
  /** Hz. Default 4000. */
  upper_frequency_limit?: number;
  /** Mel bands. Default 40. */
  filterbank_channel_count?: number;
  /** Coefficients. Default 13. */
  dct_coefficient_count?: number;
}

/**
 * TensorFlow: `logMel` and `mfcc` of `tf.signal`; or, given `window_size` and `stride`, of the `mfcc` op.
 *
 * @example
 * const config = presets.tensorflow({ window_size: 480, stride: 160, magnitude_squared: true });
 */
export function tensorflow(args: TfSignalArguments | TfMfccOpArguments = {}): Config {
  const usesOp = Object.keys(args ?? {}).some((name) => Object.hasOwn(opChecks(), name));
  return finish(args, usesOp ? mfccOp(args as TfMfccOpArguments) : signal(args));
}

function signal(args: TfSignalArguments): Config {
  checkArguments(args, {
    sample_rate: limit.checkRate,
    frame_length: limit.fftSize,
    frame_step: limit.hopSize,
    fft_length: orNone(limit.fftSize),
    window_fn: orNone(byType({ string: oneOf('hann_window', 'hamming_window'), array: limit.weights })),
    pad_end: boolean,
    num_mel_bins: limit.bandCount,
    num_spectrogram_bins: integer(9, 16385),
    lower_edge_hertz: limit.hertz,
    upper_edge_hertz: limit.hertz,
    power: limit.exponent,
    log_offset: limit.positive,
    num_mfccs: limit.bandCount,
  });
  const { sample_rate = 8000, frame_length = 256, window_fn = 'hann_window', num_mel_bins = 20 } = args;
  const { lower_edge_hertz = 125, upper_edge_hertz = 3800, num_mfccs = num_mel_bins } = args;
  const fftSize = args.fft_length ?? nextPowerOfTwo(frame_length);
  const bins = (fftSize >> 1) + 1;
  if ((args.num_spectrogram_bins ?? bins) !== bins) {
    refuse(`num_spectrogram_bins is ${args.num_spectrogram_bins}, but fft_length ${fftSize} gives ${bins}. Use that.`);
  }
  checkWeights('window_fn', window_fn, frame_length);
  below('lower_edge_hertz', lower_edge_hertz, 'upper_edge_hertz', upper_edge_hertz);
  checkAtMost('upper_edge_hertz', upper_edge_hertz, 'sample_rate / 2', sample_rate / 2);
  const windowSize = Math.min(frame_length, fftSize);
  return {
    sampleRate: sample_rate,
    stft: {
      fftSize,
      windowSize,
      hopSize: args.frame_step ?? frame_length >> 1,
      ...signalWindow(window_fn, frame_length, windowSize),
      placement: 'start',
    },
    padding: { before: 0, after: args.pad_end ? windowSize - 1 : windowSize - frame_length },
    mel: {
      bands: num_mel_bins,
      minHz: lower_edge_hertz,
      maxHz: upper_edge_hertz,
      scale: 'htk',
      triangles: 'mel',
      norm: 'none',
      exponent: args.power ?? 1,
      lastBinHz: sample_rate / 2,
    },
    compression: { type: 'ln', offset: args.log_offset ?? 1e-6 },
    mfcc: { count: Math.min(num_mfccs, num_mel_bins), scaling: 'htk' },
    modelInput: { features: [args.num_mfccs ? 'mfcc' : 'logMel'] },
  };
}

/** The first `kept` weights of a frame's window. */
function signalWindow(given: TfSignalArguments['window_fn'], frameSize: number, kept: number): StftOptions {
  if (typeof given !== 'string') return { window: given?.slice(0, kept) ?? 'rectangular' };
  const window = given === 'hann_window' ? 'hann' : 'hamming';
  // tf.signal's "periodic" windows are symmetric when their length is odd.
  const symmetric = frameSize % 2 === 1;
  return kept === frameSize ? { window, symmetric } : { window: cutWindow(window, frameSize, symmetric, kept) };
}

function opChecks() {
  return {
    window_size: limit.fftSize,
    stride: limit.hopSize,
    magnitude_squared: boolean,
    lower_frequency_limit: limit.hertz,
    upper_frequency_limit: limit.hertz,
    filterbank_channel_count: limit.bandCount,
    dct_coefficient_count: limit.bandCount,
  };
}

function mfccOp(args: TfMfccOpArguments): Config {
  checkArguments(args, { sample_rate: limit.checkRate, ...opChecks() }, ['window_size', 'stride']);
  const { sample_rate = 16000, lower_frequency_limit: minHz = 20, upper_frequency_limit: maxHz = 4000 } = args;
  const { filterbank_channel_count: bands = 40, dct_coefficient_count: count = 13 } = args;
  below('lower_frequency_limit', minHz, 'upper_frequency_limit', maxHz);
  checkAtMost('upper_frequency_limit', maxHz, 'sample_rate / 2', sample_rate / 2);
  checkAtMost('dct_coefficient_count', count, 'filterbank_channel_count', bands);
  const fftSize = nextPowerOfTwo(args.window_size);
  const firstBin = Math.floor(1.5 + minHz / (sample_rate / fftSize));
  checkAtMost('lower_frequency_limit, as a bin,', firstBin, 'the last bin', fftSize / 2);
  return {
    sampleRate: sample_rate,
    // The op's FFT is float64, and no floor hides the bands in which that shows.
    stft: {
      fftSize,
      windowSize: args.window_size,
      hopSize: args.stride,
      placement: 'start',
      center: false,
      precision: 'double',
    },
    // The op takes the root of the spectrogram, whether that was squared or not.
    mel: {
      bands,
      minHz,
      maxHz,
      scale: 'htk',
      triangles: 'mel',
      norm: 'none',
      exponent: args.magnitude_squared ? 1 : 0.5,
      firstBin,
    },
    compression: { type: 'ln', floor: 1e-12 },
    mfcc: { count, scaling: 'htk' },
    modelInput: { features: ['mfcc'] },
  };
}
