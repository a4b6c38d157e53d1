import { boolean, byType, type Check, fields, integer, listOf, number, oneOf, refuse, rule } from '../config/check.js';
import * as limit from '../config/limits.js';
import { nextPowerOfTwo } from '../config/resolve.js';
import type { Config } from '../features/index.js';
import {
  type CommonArguments,
  checkArguments,
  checkAtMost,
  FLOAT32_EPSILON,
  finish,
  melBands,
  only,
  orNone,
} from './arguments.js';

interface FixedStatistics {
  /** One for each band. */
  fixed_mean: readonly number[];
  /** One for each band. */
  fixed_std: readonly number[];
}

/** The arguments of `AudioToMelSpectrogramPreprocessor`: the `preprocessor` section of a model's config. */
export interface NemoArguments extends CommonArguments {
  /** The class, which a config names: this one, or the `FilterbankFeatures` that it wraps. */
  _target_?: string;
  /** The NeMo that trained the model. Before 2.5 it pads by reflection, and counts one more frame. Default '2.5'. */
  version?: string;
  /** Hz. Default 16000. */
  sample_rate?: number;
  /** Seconds; false or null beside `n_window_size`. Default 0.02. */
  window_size?: number | false | null;
  /** Seconds; false or null beside `n_window_stride`. Default 0.01. */
  window_stride?: number | false | null;
  /** Samples, in place of `window_size`. */
  n_window_size?: number | null;
  /** Samples, in place of `window_stride`. */
  n_window_stride?: number | null;
  /** Default 'hann'. */
  window?: 'hann' | 'hamming' | 'blackman' | 'bartlett';
  /** 'per_feature' and 'all_features' need the whole clip. Default 'per_feature'. */
  normalize?: 'per_feature' | 'all_features' | 'NA' | 'None' | 'none' | FixedStatistics | null;
  /** Samples. Default null: the power of two that holds the window. */
  n_fft?: number | null;
  /** Default 0.97. */
  preemph?: number | null;
  /** Mel bands. Default 64. */
  features?: number;
  /** What `FilterbankFeatures` calls `features`. */
  nfilt?: number;
  /** Hz. Default 0. */
  lowfreq?: number;
  /** Hz. Default null: half of `sample_rate`. */
  highfreq?: number | null;
  /** Default 'add'. */
  log_zero_guard_type?: 'add' | 'clamp';
  /** Default 2 ** -24. */
  log_zero_guard_value?: number | 'eps' | 'tiny';
  /** Needs `preemph: null`. Default false. */
  exact_pad?: boolean;
  /** Default 2. */
  mag_power?: number;
  /** Adds 1e-5 to each bin's power, as `FilterbankFeatures` does to keep its gradient finite. Default false. */
  use_grads?: boolean;
  /** Default 'slaney'. */
  mel_norm?: 'slaney' | number | null;
  /** NeMo dithers only while it trains, so this changes nothing. */
  dither?: number;
  /** `modelInput` pads the frames to a multiple of this; 0 is no padding. Default 16. */
  pad_to?: number;
  /** The value in that padding. Default 0. */
  pad_value?: number;
  /** Seconds. It acts only with a `pad_to` of 'max', which is refused, so it changes nothing. */
  max_duration?: number;
  /** NeMo narrows the band only while it trains, so this changes nothing. */
  nb_augmentation_prob?: number;
  /** See `nb_augmentation_prob`. */
  nb_max_freq?: number;
  /** Only null, the default. */
  rng?: null;
  /** Only true, the default. */
  log?: true;
  /** Only 1, the default. */
  frame_splicing?: 1;
  /** Only false, the default. */
  stft_conv?: false;
  /** Only false, the default. */
  stft_exact_pad?: false;
  /** Only false, the default. */
  use_torchaudio?: false;
}

/**
 * NVIDIA NeMo: `logMel` is the valid frames of `AudioToMelSpectrogramPreprocessor`, in evaluation mode.
 *
 * @example
 * const config = presets.nemo({ window_size: 0.025, n_fft: 512, features: 80 });
 */
export function nemo(args: NemoArguments = {}): Config {
  check(args);
  const { sample_rate = 16000, normalize = 'per_feature', preemph = 0.97, mel_norm = 'slaney' } = args;
  const { log_zero_guard_value: guard = 2 ** -24 } = args;
  for (const [name, other] of SYNONYMS) {
    if (args[name] && args[other]) refuse(`${name} and ${other} say the same thing. Remove one of the two.`);
  }
  // The defaults of `FilterbankFeatures` are in samples, whatever the rate.
  const defaultsRate = args._target_?.endsWith('FilterbankFeatures') ? 16000 : sample_rate;
  const samplesIn = (seconds: NemoArguments['window_size'], byDefault: number): number =>
    Math.trunc(seconds ? seconds * sample_rate : byDefault * defaultsRate);
  const windowSize = args.n_window_size ?? samplesIn(args.window_size, 0.02);
  const hopSize = args.n_window_stride ?? samplesIn(args.window_stride, 0.01);
  limit.fftSize(windowSize, 'window_size, in samples,');
  const fftSize = args.n_fft ?? nextPowerOfTwo(windowSize);
  checkAtMost('window_size, in samples,', windowSize, 'n_fft', fftSize);
  integer(1, fftSize)(hopSize, 'window_stride, in samples,');
  const [major, minor = 0] = (args.version ?? '2.5').split('.').map(Number) as [number, number?];
  const isOld = major < 2 || (major === 2 && minor < 5);
  if (args.exact_pad && preemph !== null) {
    refuse(
      'exact_pad with preemph makes NeMo treat the ends of a clip in a way that cannot stream. Set preemph to null.',
    );
  }
  const bands = args.features ?? args.nfilt ?? 64;
  const range = { bands, scale: 'slaney', minHz: args.lowfreq ?? 0, maxHz: args.highfreq || sample_rate / 2 } as const;
  const stored = typeof normalize === 'object' ? normalize : null;
  for (const [name, { length }] of Object.entries(stored ?? {})) {
    if (length !== bands) refuse(`normalize.${name} has ${length} values. Give ${bands}.`);
  }

  const before = (args.exact_pad ? fftSize - hopSize : fftSize) >> 1;
  return finish(args, {
    sampleRate: sample_rate,
    input: { preEmphasis: preemph ?? 0 },
    stft: {
      fftSize,
      windowSize,
      hopSize,
      window: args.window,
      symmetric: true,
      magnitudeOffset: args.use_grads ? 1e-5 : undefined,
    },
    // From 2.5 on, NeMo does not count the last frame as valid.
    padding: isOld ? { mode: 'reflect', before, after: before } : { before, after: before - hopSize },
    mel: {
      ...melBands(range, sample_rate, 'lowfreq', 'highfreq'),
      norm: mel_norm === 'slaney' ? 'area' : (mel_norm ?? 'none'),
      exponent: args.mag_power,
    },
    compression: {
      type: 'ln',
      [args.log_zero_guard_type === 'clamp' ? 'floor' : 'offset']: typeof guard === 'string' ? GUARDS[guard] : guard,
    },
    normalize: stored ? { logMel: { mean: stored.fixed_mean, deviation: stored.fixed_std } } : undefined,
    wholeClip: { normalize: normalize === 'per_feature' ? 'columns' : normalize === 'all_features' ? 'all' : 'none' },
    modelInput: {
      rows: { extra: isOld ? 0 : 1, multiple: (args.pad_to ?? 16) || 1, fill: args.pad_value },
      axes: ['columns', 'rows'],
    },
  });
}

const GUARDS = { eps: FLOAT32_EPSILON, tiny: 2 ** -126 };

const SYNONYMS = [
  ['window_size', 'n_window_size'],
  ['window_stride', 'n_window_stride'],
  ['features', 'nfilt'],
] as const;

function check(args: NemoArguments): void {
  const signed = number(-1e12, 1e12);
  const isUnused = only(false, "true takes another STFT than PyTorch's");
  // The configs of NeMo's speech synthesisers write false for a size that they give in samples.
  const seconds: Check = (value, path) => {
    if (value !== false && value !== null) limit.positive(value, path);
  };
  const statistics = fields<FixedStatistics>(
    { fixed_mean: listOf(signed, 1, 1024), fixed_std: listOf(number(1e-12, 1e12), 1, 1024) },
    ['fixed_mean', 'fixed_std'],
  );
  checkArguments(args, {
    _target_: rule('AudioToMelSpectrogramPreprocessor; for MFCCs take presets.torchaudio', (name) =>
      /(^|\.)(AudioToMelSpectrogramPreprocessor|FilterbankFeatures)$/.test(String(name)),
    ),
    version: rule(
      "a version in quotes, such as '2.4'",
      (text) => typeof text === 'string' && /^\d+\.\d+(\.|$)/.test(text),
    ),
    sample_rate: limit.checkRate,
    window_size: seconds,
    window_stride: seconds,
    n_window_size: orNone(limit.fftSize),
    n_window_stride: orNone(limit.hopSize),
    window: oneOf('hann', 'hamming', 'blackman', 'bartlett'),
    normalize: orNone(
      byType({ string: oneOf('per_feature', 'all_features', 'NA', 'None', 'none'), array: statistics }),
    ),
    n_fft: orNone(limit.fftSize),
    preemph: orNone(limit.fraction),
    features: limit.bandCount,
    nfilt: limit.bandCount,
    lowfreq: limit.hertz,
    highfreq: orNone(limit.hertz),
    log_zero_guard_type: oneOf('add', 'clamp'),
    log_zero_guard_value: byType({ number: limit.positive, string: oneOf('eps', 'tiny') }),
    exact_pad: boolean,
    mag_power: limit.exponent,
    use_grads: boolean,
    mel_norm: orNone(byType({ string: oneOf('slaney'), number: number(0.1, 100) })),
    dither: limit.amount,
    pad_to: integer(0, 2 ** 20),
    pad_value: signed,
    max_duration: limit.positive,
    log: only(true, "the bands before the logarithm are the feature 'mel'"),
    frame_splicing: only(1, 'frames are not spliced'),
    nb_augmentation_prob: limit.fraction,
    nb_max_freq: limit.hertz,
    rng: oneOf(null),
    stft_conv: isUnused,
    stft_exact_pad: isUnused,
    use_torchaudio: isUnused,
  });
}
