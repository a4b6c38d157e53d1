import { warn } from '../config/advice.js';
import { boolean, byType, fields, number, oneOf, refuse } from '../config/check.js';
import * as limit from '../config/limits.js';
import type { Config } from '../features/index.js';
import {
  type CommonArguments,
  checkArguments,
  checkAtMost,
  checkWeights,
  type Doubt,
  finish,
  melBands,
  orNone,
} from './arguments.js';
import { checkCqtArguments, cqtOptions, type LibrosaCqtArguments } from './librosa-cqt.js';

/** The arguments of `librosa.pcen`. */
export interface LibrosaPcenArguments {
  /** PCEN is taken of `mel * scale`; librosa's own recipe is 2 ** 31, with `power: 1`. Default 1. */
  scale?: number;
  /** Hz. Default: the spectrogram's. Give 22050 if training did not pass it. */
  sr?: number;
  /** Samples. Default: the spectrogram's. Give 512 if training did not pass it. */
  hop_length?: number;
  /** Default 0.98. */
  gain?: number;
  /** Default 2. */
  bias?: number;
  /** Default 0.5. */
  power?: number;
  /** Seconds. Default 0.4. */
  time_constant?: number;
  /** Default 1e-6. */
  eps?: number;
  /** Default null: found from `time_constant`. */
  b?: number | null;
  /** Default 1. */
  max_size?: number;
}

/** The arguments of `melspectrogram`, `power_to_db` and `mfcc`. */
export interface LibrosaArguments extends CommonArguments {
  /** Hz. Default 22050. */
  sr?: number;
  /** Samples. Default 2048. */
  n_fft?: number;
  /** Samples. Default 512, as in `melspectrogram`; null is a quarter of `win_length`, as in `stft`. */
  hop_length?: number | null;
  /** Samples. Default null: `n_fft`. */
  win_length?: number | null;
  /** A name of SciPy's, which is periodic, or `win_length` weights. Default 'hann'. */
  window?: keyof typeof WINDOWS | readonly number[];
  /** Default true. */
  center?: boolean;
  /** Default 'constant'; up to librosa 0.8 it was 'reflect'. */
  pad_mode?: keyof typeof PAD_MODES;
  /** Default 2. */
  power?: number;
  /** Mel bands. Default 128. */
  n_mels?: number;
  /** Hz. Default 0. */
  fmin?: number;
  /** Hz. Default null: `sr / 2`. */
  fmax?: number | null;
  /** Default false. */
  htk?: boolean;
  /** The filters' norm, as in `melspectrogram`; but the DCT's, as in `mfcc`, if it is 'ortho' or beside `mel_norm`. */
  norm?: 'slaney' | 'ortho' | number | null;
  /** The filters' norm, as in `mfcc`. Default 'slaney'. */
  mel_norm?: 'slaney' | number | null;
  /** Which function makes `logMel` of `mel`. Default 'power_to_db'. */
  to_db?: 'power_to_db' | 'amplitude_to_db';
  /** 'max' stands for `np.max`, which needs the whole clip. Default 1. */
  ref?: number | 'max';
  /** Default 1e-10; for 'amplitude_to_db' 1e-5. */
  amin?: number;
  /** Decibels. Needs the whole clip. Default 80. */
  top_db?: number | null;
  /** Coefficients. Default 20. */
  n_mfcc?: number;
  /** Only 2, the default. */
  dct_type?: 2;
  /** Default 0. */
  lifter?: number;
  /** The arguments of `librosa.pcen`. */
  pcen?: LibrosaPcenArguments;
  /** The arguments of `librosa.cqt`, for `cqt` and `chromaCqt`. */
  cqt?: LibrosaCqtArguments;
  /** The arguments of `librosa.feature.delta`. */
  delta?: {
    /** Frames over which the slope is taken. Default 9. */
    width?: number;
  };
}

/** An MFCC weighs all bands alike, so a floor deeper than this lets a float32 FFT's noise into it. */
const SINGLE_PRECISION_DEPTH_DB = 100;
const WINDOWS = {
  hann: 'hann',
  hanning: 'hann',
  hamming: 'hamming',
  blackman: 'blackman',
  blackmanharris: 'blackmanHarris',
  bartlett: 'bartlett',
  boxcar: 'rectangular',
} as const;
const PAD_MODES = { constant: 'zeros', reflect: 'reflect', symmetric: 'mirror', edge: 'edge' } as const;

/**
 * librosa: `mel` is `melspectrogram`, `logMel` is `power_to_db` of it, `mfcc` is `mfcc` of that, and `pcen` is
 * `pcen(mel * scale)`.
 *
 * @example
 * const config = presets.librosa({ sr: 16000, n_fft: 512, hop_length: 160, n_mels: 40 });
 */
export function librosa(args: LibrosaArguments = {}): Config {
  check(args);
  const { sr = 22050, n_fft = 2048, hop_length = 512, window, n_mels = 128, fmin = 0, n_mfcc = 20 } = args;
  const isAmplitude = args.to_db === 'amplitude_to_db';
  const { norm, mel_norm, ref = 1, amin = isAmplitude ? 1e-5 : 1e-10, top_db = 80, pcen = {} } = args;
  const win_length = args.win_length ?? n_fft;
  const hop = hop_length ?? Math.max(1, win_length >> 2);
  const range = { bands: n_mels, scale: args.htk ? 'htk' : 'slaney', minHz: fmin, maxHz: args.fmax ?? sr / 2 } as const;
  checkAtMost('win_length', win_length, 'n_fft', n_fft);
  checkWeights('window', window, win_length);

  const normIsDct = norm === 'ortho' || mel_norm !== undefined;
  if (normIsDct ? norm && norm !== 'ortho' : norm === null && args.n_mfcc) {
    refuse("norm could mean the filters or the DCT. Give the filters' as mel_norm, and 'ortho' or null as norm.");
  }
  const filterNorm = normIsDct ? mel_norm : norm;
  // librosa counts the time constant in the frames that `pcen` was told of, which may not be the real ones.
  const timeConstant = (pcen.time_constant ?? 0.4) * ((pcen.sr ?? sr) / sr) * (hop / (pcen.hop_length ?? hop));
  number(1e-6, 1000)(timeConstant, 'pcen.time_constant');
  const gain = isAmplitude ? 2 : 1;
  const config: Config = {
    sampleRate: sr,
    stft: {
      fftSize: n_fft,
      windowSize: win_length,
      hopSize: hop,
      window: typeof window === 'string' ? WINDOWS[window] : window,
      center: args.center,
      precision: needsDouble(args, top_db) ? 'double' : undefined,
    },
    padding: { mode: PAD_MODES[args.pad_mode ?? 'constant'] },
    mel: {
      ...melBands(range, sr, 'fmin', 'fmax'),
      norm: filterNorm === null ? 'none' : typeof filterNorm === 'number' ? filterNorm : 'area',
      exponent: args.power,
    },
    compression: {
      floor: amin,
      gain: isAmplitude ? gain : undefined,
      bias: ref === 'max' ? 0 : -10 * gain * Math.log10(Math.max(amin, ref)),
    },
    mfcc: {
      count: Math.min(n_mfcc, n_mels),
      scaling: normIsDct && norm === null ? 'none' : 'ortho',
      lifter: args.lifter,
      lifterOffset: 1,
    },
    pcen: {
      ...(typeof pcen.b === 'number' ? { smoothing: pcen.b } : { timeConstant }),
      gain: pcen.gain,
      bias: pcen.bias,
      power: pcen.power,
      epsilon: pcen.eps ?? 1e-6,
      scale: pcen.scale,
      initial: 1,
      maxBands: pcen.max_size,
    },
    cqt: args.cqt && cqtOptions(args.cqt),
    delta: args.delta,
    wholeClip: { logMelRange: top_db ?? undefined, mfccRange: top_db ?? undefined, relativeToMax: ref === 'max' },
    modelInput: { features: [args.pcen ? 'pcen' : args.n_mfcc ? 'mfcc' : 'logMel'], axes: ['columns', 'rows'] },
  };
  return finish(args, config, (uses, used) => warnOfOtherReadings(args, config, uses, used));
}

/** Some calls in Python have the same arguments as these, and give other numbers. */
function warnOfOtherReadings(args: LibrosaArguments, made: Config, ...[uses, used]: Parameters<Doubt>): void {
  const { windowSize, hopSize } = made.stft!;
  const took = (reading: string, remedy: string): void => warn(`presets.librosa took ${reading}. ${remedy}.`);
  if (args.hop_length === undefined && windowSize! >> 2 !== hopSize) {
    took("melspectrogram's hop of 512", 'Say so with hop_length: 512, or give null if training called stft');
  }
  const keepsDecibels = (used.compression?.type ?? 'db') === 'db';
  if (uses('logMel') && args.power === 1 && !args.to_db && keepsDecibels) {
    took('power_to_db of magnitudes', "Say so with to_db: 'power_to_db', or give 'amplitude_to_db'");
  }
  if (uses('mfcc') && args.norm === null && args.mel_norm === undefined) {
    took(
      "norm: null as the filters' norm",
      "Say so with mel_norm: null in its place, or add mel_norm: 'slaney' for the DCT's",
    );
  }
  const { sr, hop_length, b } = args.pcen ?? {};
  const hasDefaultRate = made.sampleRate! / hopSize! === 22050 / 512;
  if (uses('pcen') && !(sr && hop_length) && typeof b !== 'number' && !hasDefaultRate) {
    took("pcen's sr and hop_length from the spectrogram", 'Give both in pcen: 22050 and 512 if training left them out');
  }
}

/** librosa's FFT is in float64. That shows only where a feature magnifies bands far under the frame's peak. */
function needsDouble({ power = 2, n_mfcc, pcen, input_scale = 1 }: LibrosaArguments, topDb: number | null): boolean {
  const mfccIsDeep = n_mfcc !== undefined && (topDb ?? Number.POSITIVE_INFINITY) > SINGLE_PRECISION_DEPTH_DB;
  const pcenIsScaled = pcen !== undefined && (pcen.scale ?? 1) * input_scale > 1;
  return power < 2 || mfccIsDeep || pcenIsScaled;
}

function check(args: LibrosaArguments): void {
  const norm = (...names: string[]) => orNone(byType({ string: oneOf(...names), number: number(0.1, 100) }));
  checkArguments(args, {
    sr: limit.checkRate,
    n_fft: limit.fftSize,
    hop_length: orNone(limit.hopSize),
    win_length: orNone(limit.windowSize),
    window: byType({ string: oneOf(...Object.keys(WINDOWS)), array: limit.weights }),
    center: boolean,
    pad_mode: oneOf(...Object.keys(PAD_MODES)),
    power: limit.exponent,
    n_mels: limit.bandCount,
    fmin: limit.hertz,
    fmax: orNone(limit.hertz),
    htk: boolean,
    norm: norm('slaney', 'ortho'),
    mel_norm: norm('slaney'),
    to_db: oneOf('power_to_db', 'amplitude_to_db'),
    ref: byType({ number: limit.amount, string: oneOf('max') }),
    amin: limit.positive,
    top_db: orNone(limit.amount),
    n_mfcc: limit.bandCount,
    dct_type: oneOf(2),
    lifter: limit.lifter,
    pcen: fields<LibrosaPcenArguments>({
      scale: limit.positive,
      sr: limit.checkRate,
      hop_length: limit.hopSize,
      gain: number(0, 2),
      bias: limit.amount,
      power: number(0, 2),
      time_constant: limit.positive,
      eps: limit.positive,
      b: orNone(limit.fraction),
      max_size: limit.bandCount,
    }),
    cqt: checkCqtArguments,
    delta: fields<{ width: number }>({ width: limit.deltaWidth }),
  });
}
