import { warn } from '../config/advice.js';
import { boolean, byType, type Check, fields, integer, oneOf, refuse } from '../config/check.js';
import * as limit from '../config/limits.js';
import type { Config } from '../features/index.js';
import type { MelOptions } from '../features/mel/options.js';
import {
  type CommonArguments,
  checkArguments,
  checkAtMost,
  checkWeights,
  finish,
  melBands,
  orNone,
} from './arguments.js';

/** The arguments of `torchaudio.transforms.MelSpectrogram`, but for `sample_rate`. */
export interface TorchaudioMelArguments {
  /** Samples. Default 400. */
  n_fft?: number;
  /** Samples. Default null: `n_fft`. */
  win_length?: number | null;
  /** Samples. Default null: half of `win_length`. */
  hop_length?: number | null;
  /** Hz. Default 0. */
  f_min?: number;
  /** Hz. Default null: half of `sample_rate`. */
  f_max?: number | null;
  /** Samples. Default 0. */
  pad?: number;
  /** Mel bands. Default 128. */
  n_mels?: number;
  /** The name of a function of `torch`, or `win_length` weights. Default 'hann_window'. */
  window_fn?: keyof typeof WINDOWS | readonly number[];
  /** Default 2. */
  power?: number;
  /** Default false. */
  normalized?: boolean | 'window' | 'frame_length';
  /** The window function's own arguments. Default null: a periodic window. */
  wkwargs?: {
    /** With false, the window is symmetric. Default true. */
    periodic?: boolean;
  } | null;
  /** Default true. */
  center?: boolean;
  /** Default 'reflect'. */
  pad_mode?: keyof typeof PAD_MODES;
  /** Only true or null, the default. */
  onesided?: true | null;
  /** Default null. */
  norm?: 'slaney' | null;
  /** Default 'htk'. */
  mel_scale?: 'htk' | 'slaney';
}

/** The arguments of `MelSpectrogram`, `AmplitudeToDB` and `MFCC`. */
export interface TorchaudioArguments extends Omit<TorchaudioMelArguments, 'norm'>, CommonArguments {
  /** Hz. Default 16000. */
  sample_rate?: number;
  /** The filters' norm, as in `MelSpectrogram`; but the DCT's, as in `MFCC`, if it is 'ortho' or beside `melkwargs`. */
  norm?: 'slaney' | 'ortho' | null;
  /** For `logMel`. Default 'power'. */
  stype?: 'power' | 'magnitude';
  /** Decibels. For `logMel`; it needs the whole clip. Default null. `MFCC` has its own floor, always at 80 dB. */
  top_db?: number | null;
  /** Coefficients. Default 40. */
  n_mfcc?: number;
  /** Only 2, the default. */
  dct_type?: 2;
  /** Takes ln(mel + 1e-6) in place of decibels, for `logMel` too. Default false. */
  log_mels?: boolean;
  /** The spectrogram's arguments, as `MFCC` takes them. */
  melkwargs?: TorchaudioMelArguments | null;
  /** The argument of `compute_deltas`. */
  delta?: TorchaudioDeltaArguments;
}

export interface TorchaudioDeltaArguments {
  /** Samples. The argument of `torchaudio.functional.compute_deltas`. Default 5. */
  win_length?: number;
}

const WINDOWS = {
  hann_window: 'hann',
  hamming_window: 'hamming',
  blackman_window: 'blackman',
  bartlett_window: 'bartlett',
  ones: 'rectangular',
} as const;
const PAD_MODES = { reflect: 'reflect', constant: 'zeros', replicate: 'edge' } as const;
const MFCC_TOP_DB = 80;

/**
 * torchaudio.transforms: `mel` is `MelSpectrogram`, `logMel` is `AmplitudeToDB` of it, and `mfcc` is `MFCC`.
 *
 * @example
 * const config = presets.torchaudio({ n_fft: 512, hop_length: 160, n_mels: 64 });
 */
export function torchaudio(args: TorchaudioArguments = {}): Config {
  check(args);
  const { sample_rate = 16000, norm, stype, top_db, n_mfcc, dct_type, log_mels, ...others } = args;
  const { melkwargs, delta, input_scale, res_type, resampling_method, ...flat } = others;
  const [flatName] = Object.entries(flat).find(([, value]) => value !== undefined) ?? [];
  if (melkwargs && flatName) refuse(`${flatName} stands beside melkwargs. Move it into melkwargs.`);
  if (melkwargs ? norm === 'slaney' : norm === null && n_mfcc && !flatName) {
    refuse("norm could mean the filters or the DCT. Give the filters' in melkwargs, and 'ortho' or null as norm.");
  }
  if (log_mels && (stype || typeof top_db === 'number')) {
    refuse(`${stype ? 'stype' : 'top_db'} has no effect with log_mels. Remove one of the two.`);
  }
  const spectrogram = melSpectrogram(sample_rate, melkwargs ?? { ...flat, norm: norm === 'slaney' ? norm : null });
  const { bands } = spectrogram.mel;
  checkAtMost('n_mfcc', n_mfcc ?? 0, 'n_mels', bands);

  // MFCC always takes 10·log10, so its coefficients lose again the gain that `stype` gives the bands.
  const gain = stype === 'magnitude' ? 2 : 1;
  const config: Config = {
    ...spectrogram,
    compression: log_mels ? { type: 'ln', offset: 1e-6 } : { type: 'db', floor: 1e-10, gain },
    mfcc: { count: n_mfcc ?? Math.min(40, bands), scaling: melkwargs && norm === null ? 'none' : 'ortho' },
    normalize: gain === 1 ? undefined : { mfcc: { deviation: gain } },
    delta: { method: 'regression', width: delta?.win_length ?? 5 },
    wholeClip: log_mels ? undefined : { logMelRange: top_db ?? undefined, mfccRange: gain * MFCC_TOP_DB },
    modelInput: {
      features: [(n_mfcc ?? log_mels ?? melkwargs) === undefined ? 'logMel' : 'mfcc'],
      axes: ['columns', 'rows'],
    },
  };
  return finish(args, config, (uses) => {
    if (!uses('mfcc') || norm !== null || melkwargs || flatName) return;
    warn("presets.torchaudio took norm: null as the filters' norm. For MFCC(norm=None), add melkwargs: {}.");
  });
}

/** The part of a config that `MelSpectrogram` decides. */
function melSpectrogram(
  sampleRate: number,
  args: TorchaudioMelArguments,
): Config & { mel: MelOptions & { bands: number } } {
  const { n_fft = 400, n_mels = 128, f_min = 0, window_fn = 'hann_window', normalized } = args;
  const win_length = args.win_length ?? n_fft;
  const periodic = args.wkwargs?.periodic;
  const nyquist = sampleRate >> 1;
  const scale = args.mel_scale ?? 'htk';
  checkAtMost('win_length', win_length, 'n_fft', n_fft);
  checkWeights('window_fn', window_fn, win_length);
  if (periodic !== undefined && Array.isArray(window_fn)) refuse('wkwargs has no effect on weights. Remove it.');
  return {
    sampleRate,
    stft: {
      fftSize: n_fft,
      windowSize: win_length,
      hopSize: args.hop_length ?? Math.max(1, win_length >> 1),
      window: typeof window_fn === 'string' ? WINDOWS[window_fn] : window_fn,
      symmetric: periodic === false || undefined,
      center: args.center,
      scale: normalized === 'frame_length' ? n_fft ** -0.5 : normalized ? 'window' : undefined,
    },
    padding: { mode: PAD_MODES[args.pad_mode ?? 'reflect'], silence: args.pad },
    mel: {
      ...melBands({ bands: n_mels, scale, minHz: f_min, maxHz: args.f_max ?? nyquist }, sampleRate, 'f_min', 'f_max'),
      norm: args.norm ? 'area' : 'none',
      exponent: args.power,
      // torchaudio spreads the bins up to ⌊rate / 2⌋, although an odd FFT's last bin lies lower.
      lastBinHz: nyquist,
    },
  };
}

export function checkDeltaArguments(value: unknown, path: string): void {
  fields<TorchaudioDeltaArguments>({ win_length: limit.deltaWidth })(value, path);
}

function check(args: TorchaudioArguments): void {
  const mel: Record<keyof TorchaudioMelArguments, Check> = {
    n_fft: limit.fftSize,
    win_length: orNone(limit.windowSize),
    hop_length: orNone(limit.hopSize),
    f_min: limit.hertz,
    f_max: orNone(limit.hertz),
    pad: integer(0, 2 ** 20),
    n_mels: limit.bandCount,
    window_fn: byType({ string: oneOf(...Object.keys(WINDOWS)), array: limit.weights }),
    power: limit.exponent,
    normalized: oneOf(false, true, 'window', 'frame_length'),
    wkwargs: orNone(fields<{ periodic: boolean }>({ periodic: boolean })),
    center: boolean,
    pad_mode: oneOf(...Object.keys(PAD_MODES)),
    onesided: oneOf(true, null),
    norm: oneOf('slaney', null),
    mel_scale: oneOf('htk', 'slaney'),
  };
  checkArguments(args, {
    ...mel,
    sample_rate: limit.checkRate,
    norm: oneOf('slaney', 'ortho', null),
    stype: oneOf('power', 'magnitude'),
    top_db: orNone(limit.amount),
    n_mfcc: limit.bandCount,
    dct_type: oneOf(2),
    log_mels: boolean,
    melkwargs: orNone(fields<TorchaudioMelArguments>(mel)),
    delta: checkDeltaArguments,
  });
}
