import { boolean, integer, number, oneOf, refuse, rule } from '../config/check.js';
import * as limit from '../config/limits.js';
import { nextPowerOfTwo } from '../config/resolve.js';
import type { StftOptions } from '../config/types.js';
import type { Config } from '../features/index.js';
import type { MelOptions } from '../features/mel/options.js';
import { cornersHz } from '../features/mel/scale.js';
import {
  below,
  type CommonArguments,
  checkArguments,
  checkAtMost,
  FLOAT32_EPSILON,
  finish,
  only,
} from './arguments.js';
import { checkDeltaArguments, type TorchaudioDeltaArguments } from './torchaudio.js';

/** The arguments of `torchaudio.compliance.kaldi.fbank` and `mfcc`. Most Kaldi recipes need `input_scale: 32768`. */
export interface KaldiArguments extends CommonArguments {
  /**
   * Whose defaults apply. Kaldi's own programs read 16-bit integers, have an `energy_floor` of 0, put the energy in
   * `mfcc`, and take deltas as `add-deltas` does. Default 'torchaudio'.
   */
  defaults?: 'torchaudio' | 'kaldi';
  /** Hz. Default 16000. */
  sample_frequency?: number;
  /** Milliseconds. Default 25. */
  frame_length?: number;
  /** Milliseconds. Default 10. */
  frame_shift?: number;
  /** Default true. */
  snip_edges?: boolean;
  /** Default true. */
  remove_dc_offset?: boolean;
  /** Default 0.97. */
  preemphasis_coefficient?: number;
  /** Default 'povey'. */
  window_type?: 'povey' | 'hanning' | 'hamming' | 'blackman' | 'rectangular';
  /** Default 0.42. */
  blackman_coeff?: number;
  /** Default true. */
  round_to_power_of_two?: boolean;
  /** Default true. */
  use_power?: boolean;
  /** Mel bands. Default 23. */
  num_mel_bins?: number;
  /** Hz. Default 20. */
  low_freq?: number;
  /** Hz. Zero or less counts from half of `sample_frequency`. Default 0. */
  high_freq?: number;
  /** Default 1. */
  vtln_warp?: number;
  /** Hz. Default 100. */
  vtln_low?: number;
  /** Hz. Less than zero counts from half of `sample_frequency`. Default −500. */
  vtln_high?: number;
  /** Default false; with Kaldi's own defaults, true for `mfcc`. */
  use_energy?: boolean;
  /** Default true. */
  raw_energy?: boolean;
  /** Default 1; with Kaldi's own defaults, 0. */
  energy_floor?: number;
  /** Default false. */
  htk_compat?: boolean;
  /** Coefficients. Default 13. */
  num_ceps?: number;
  /** Default 22. */
  cepstral_lifter?: number;
  /** Needs the whole clip. Default false. */
  subtract_mean?: boolean;
  /** The argument of `compute_deltas`. */
  delta?: TorchaudioDeltaArguments;
  /** Only 0, the default. */
  dither?: 0;
  /** Only true, the default. */
  use_log_fbank?: true;
  /** Only 0, the default. */
  min_duration?: 0;
  /** Both take the first channel of a file or an AudioBuffer. Default −1. */
  channel?: -1 | 0;
}

/**
 * Kaldi, as `torchaudio.compliance.kaldi` has it: `logMel` is `fbank`, and `mfcc` is `mfcc`.
 *
 * @example
 * const config = presets.kaldi({ num_mel_bins: 80, input_scale: 32768 });
 */
export function kaldi(args: KaldiArguments = {}): Config {
  check(args);
  const { sample_frequency = 16000, frame_length = 25, frame_shift = 10, num_mel_bins = 23 } = args;
  const { use_energy = false, htk_compat = false } = args;
  const isKaldi = args.defaults === 'kaldi';
  const windowSize = Math.trunc(sample_frequency * frame_length * 0.001);
  const hopSize = Math.trunc(sample_frequency * frame_shift * 0.001);
  integer(16, 32768)(windowSize, 'frame_length, in samples,');
  limit.hopSize(hopSize, 'frame_shift, in samples,');
  const fftSize = args.round_to_power_of_two === false ? windowSize : nextPowerOfTwo(windowSize);
  if (fftSize % 2) refuse(`frame_length is ${fftSize} samples. Make that even, or set round_to_power_of_two.`);
  checkAtMost('num_ceps', args.num_ceps ?? 0, 'num_mel_bins', num_mel_bins);

  // Without snip_edges there are ⌊(L + ⌊hop / 2⌋) / hop⌋ frames, each centred on the middle of its hop.
  const before = (windowSize >> 1) - (hopSize >> 1);
  const after = windowSize - before - Math.ceil(hopSize / 2);
  return finish(args, {
    sampleRate: sample_frequency,
    input: { scale: isKaldi ? 32768 : undefined, downmix: 'first' },
    stft: {
      fftSize,
      windowSize,
      hopSize,
      ...window(args, windowSize),
      placement: 'start',
      removeDc: args.remove_dc_offset ?? true,
      preEmphasis: args.preemphasis_coefficient ?? 0.97,
    },
    padding: args.snip_edges === false ? { mode: 'mirror', before, after } : { before: 0, after: 0 },
    mel: {
      ...bands(args, num_mel_bins, sample_frequency / 2),
      scale: 'htk',
      triangles: 'mel',
      norm: 'none',
      exponent: args.use_power === false ? 1 : 2,
    },
    compression: { type: 'ln', floor: FLOAT32_EPSILON },
    logEnergy: {
      of: args.raw_energy === false ? 'windowed' : 'frame',
      floor: Math.max(FLOAT32_EPSILON, args.energy_floor ?? (isKaldi ? 0 : 1)),
      inLogMel: use_energy ? (htk_compat ? 'last' : 'first') : 'none',
      inMfcc: args.use_energy ?? isKaldi,
    },
    mfcc: {
      count: args.num_ceps ?? Math.min(13, num_mel_bins),
      scaling: htk_compat ? 'htk' : 'ortho',
      lifter: args.cepstral_lifter ?? 22,
      c0: htk_compat ? 'last' : 'first',
    },
    delta: { method: isKaldi ? 'paddedRegression' : 'regression', width: args.delta?.win_length ?? 5 },
    wholeClip: args.subtract_mean ? { normalize: 'columnMeans' } : undefined,
    modelInput: { features: [(args.num_ceps ?? args.cepstral_lifter) === undefined ? 'logMel' : 'mfcc'] },
  });
}

function window({ window_type = 'povey', blackman_coeff = 0.42 }: KaldiArguments, size: number): StftOptions {
  if (window_type === 'blackman' && blackman_coeff !== 0.42) {
    const weightAt = (radians: number): number =>
      blackman_coeff - 0.5 * Math.cos(radians) + (0.5 - blackman_coeff) * Math.cos(2 * radians);
    return { window: Array.from({ length: size }, (_, index) => weightAt((2 * Math.PI * index) / (size - 1))) };
  }
  return { window: window_type === 'hanning' ? 'hann' : window_type, symmetric: true };
}

function bands(args: KaldiArguments, count: number, nyquist: number): MelOptions {
  const { low_freq: minHz = 20, high_freq = 0, vtln_warp: warp = 1, vtln_low = 100, vtln_high = -500 } = args;
  const maxHz = high_freq > 0 ? high_freq : nyquist + high_freq;
  checkAtMost('high_freq', maxHz, 'sample_frequency / 2', nyquist);
  below('low_freq', minHz, 'high_freq', maxHz);
  if (warp === 1) return { bands: count, minHz, maxHz };

  // Vocal tract length normalisation: frequencies between two knees are divided by the warp, and both ends stay.
  const highHz = vtln_high < 0 ? nyquist + vtln_high : vtln_high;
  const lowKnee = vtln_low * Math.max(1, warp);
  const highKnee = highHz * Math.min(1, warp);
  below('low_freq', minHz, 'vtln_low', vtln_low);
  below('vtln_high', highHz, 'high_freq', maxHz);
  below('vtln_low, once warped,', lowKnee, 'vtln_high', highKnee);
  const towards = (end: number, knee: number, hz: number): number =>
    end + ((knee / warp - end) * (hz - end)) / (knee - end);
  return {
    cornersHz: cornersHz({ bands: count, minHz, maxHz, scale: 'htk' }).map((hz) =>
      hz < lowKnee ? towards(minHz, lowKnee, hz) : hz < highKnee ? hz / warp : towards(maxHz, highKnee, hz),
    ),
  };
}

function check(args: KaldiArguments): void {
  const signedHertz = number(-limit.MAX_RATE / 2, limit.MAX_RATE / 2);
  checkArguments(args, {
    defaults: oneOf('torchaudio', 'kaldi'),
    sample_frequency: limit.checkRate,
    frame_length: limit.amount,
    frame_shift: limit.amount,
    snip_edges: boolean,
    remove_dc_offset: boolean,
    preemphasis_coefficient: limit.fraction,
    window_type: oneOf('povey', 'hanning', 'hamming', 'blackman', 'rectangular'),
    blackman_coeff: limit.fraction,
    round_to_power_of_two: boolean,
    use_power: boolean,
    num_mel_bins: limit.bandCount,
    low_freq: limit.hertz,
    high_freq: signedHertz,
    vtln_warp: number(0.1, 10),
    vtln_low: limit.hertz,
    vtln_high: signedHertz,
    use_energy: boolean,
    raw_energy: boolean,
    energy_floor: limit.amount,
    htk_compat: boolean,
    num_ceps: limit.bandCount,
    cepstral_lifter: limit.lifter,
    subtract_mean: boolean,
    delta: checkDeltaArguments,
    dither: only(0, 'dither is random, so no two runs of it agree'),
    use_log_fbank: only(true, "the bands before the logarithm are the feature 'mel'"),
    min_duration: only(0, 'a stream has no known length, so leave out short clips yourself'),
    channel: rule(
      "-1 or 0, the first. Choose another with your call's own channel option",
      (at) => at === -1 || at === 0,
    ),
  });
}
