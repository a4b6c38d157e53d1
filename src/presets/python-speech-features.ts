import { boolean, byType, fields, integer, oneOf } from '../config/check.js';
import * as limit from '../config/limits.js';
import { nextPowerOfTwo } from '../config/resolve.js';
import type { StftOptions } from '../config/types.js';
import type { Config } from '../features/index.js';
import { SCALES } from '../features/mel/scale.js';
import { below, type CommonArguments, checkArguments, checkAtMost, checkWeights, finish, orNone } from './arguments.js';
import { cutWindow } from './windows.js';

/** The arguments of `python_speech_features.mfcc`. Audio read by `scipy.io.wavfile` needs `input_scale: 32768`. */
export interface PythonSpeechFeaturesArguments extends CommonArguments {
  /** Hz. Default 16000. */
  samplerate?: number;
  /** Seconds. Default 0.025. */
  winlen?: number;
  /** Seconds. Default 0.01. */
  winstep?: number;
  /** Coefficients. Default 13. */
  numcep?: number;
  /** Mel bands. Default 26. */
  nfilt?: number;
  /**
   * Samples. A longer frame is cut to this, as in the reference. null is the power of two that holds a frame. Default
   * 512.
   */
  nfft?: number | null;
  /** Hz. Default 0. */
  lowfreq?: number;
  /** Hz. Default null: half of `samplerate`. */
  highfreq?: number | null;
  /** Default 0.97. */
  preemph?: number;
  /** Default 22. */
  ceplifter?: number;
  /** Default true. */
  appendEnergy?: boolean;
  /** The name of a function of NumPy, or a frame's weights. Default 'ones'. */
  winfunc?: keyof typeof WINDOWS | readonly number[];
  /** The arguments of `delta`. */
  delta?: {
    /** Frames on each side over which the slope is taken. Default 2. */
    N?: number;
  };
}

const WINDOWS = {
  ones: 'rectangular',
  hanning: 'hann',
  hamming: 'hamming',
  blackman: 'blackman',
  bartlett: 'bartlett',
} as const;

/**
 * python_speech_features: `mel` is `fbank`, `logMel` is `logfbank`, and `mfcc` is `mfcc`.
 *
 * @example
 * const config = presets.pythonSpeechFeatures({ numcep: 13, input_scale: 32768 });
 */
export function pythonSpeechFeatures(args: PythonSpeechFeaturesArguments = {}): Config {
  check(args);
  const { samplerate = 16000, winlen = 0.025, winstep = 0.01, nfilt = 26, lowfreq = 0 } = args;
  const highfreq = args.highfreq || samplerate / 2;
  const frameSize = Math.round(winlen * samplerate);
  const hopSize = Math.round(winstep * samplerate);
  integer(2, 32768)(frameSize, 'winlen, in samples,');
  limit.hopSize(hopSize, 'winstep, in samples,');
  const { nfft: givenFft = 512 } = args;
  const nfft = givenFft ?? nextPowerOfTwo(winlen * samplerate);
  limit.fftSize(nfft, 'nfft');
  checkWeights('winfunc', args.winfunc, frameSize);
  below('lowfreq', lowfreq, 'highfreq', highfreq);
  checkAtMost('highfreq', highfreq, 'samplerate / 2', samplerate / 2);

  // A limit that falls exactly on a bin drops to the one below if the reference's trip through mels rounds it down.
  const { fromHz, toHz } = SCALES.htk;
  const asRounded = (hz: number): number => (((nfft + 1) * hz) % samplerate ? hz : Math.min(hz, toHz(fromHz(hz))));
  const windowSize = Math.min(frameSize, nfft);
  return finish(args, {
    sampleRate: samplerate,
    input: { preEmphasis: args.preemph ?? 0.97 },
    stft: {
      fftSize: nfft,
      windowSize,
      hopSize,
      ...window(args, frameSize, windowSize),
      placement: 'start',
      scale: nfft ** -0.5,
      // The reference's FFT is float64. That shows only under a taper: without one, leakage fills every band.
      precision: (args.winfunc ?? 'ones') === 'ones' ? undefined : 'double',
    },
    // 1 + ⌈(L − frameSize) / hop⌉ frames, although only `windowSize` samples of each reach the FFT.
    padding: { before: 0, after: hopSize - 1 - (frameSize - windowSize), minFrames: 1 },
    mel: {
      bands: nfilt,
      minHz: asRounded(lowfreq),
      maxHz: asRounded(highfreq),
      scale: 'htk',
      triangles: 'floorBin',
      norm: 'none',
    },
    compression: { type: 'ln', floor: Number.EPSILON, floorOnlyZeros: true },
    logEnergy: { of: 'spectrum', floor: Number.EPSILON, floorOnlyZeros: true, inMfcc: args.appendEnergy ?? true },
    mfcc: { count: Math.min(args.numcep ?? 13, nfilt), lifter: args.ceplifter ?? 22 },
    delta: { method: 'regression', width: 2 * (args.delta?.N ?? 2) + 1 },
    modelInput: { features: [(args.numcep ?? args.ceplifter ?? args.appendEnergy) === undefined ? 'logMel' : 'mfcc'] },
  });
}

function window({ winfunc = 'ones' }: PythonSpeechFeaturesArguments, frameSize: number, kept: number): StftOptions {
  if (typeof winfunc !== 'string') return { window: winfunc.slice(0, kept) };
  if (winfunc === 'ones') return { window: 'rectangular' };
  const name = WINDOWS[winfunc];
  return kept === frameSize ? { window: name, symmetric: true } : { window: cutWindow(name, frameSize, true, kept) };
}

function check(args: PythonSpeechFeaturesArguments): void {
  checkArguments(args, {
    samplerate: limit.checkRate,
    winlen: limit.positive,
    winstep: limit.positive,
    numcep: limit.bandCount,
    nfilt: limit.bandCount,
    nfft: orNone(limit.fftSize),
    lowfreq: limit.hertz,
    highfreq: orNone(limit.hertz),
    preemph: limit.fraction,
    ceplifter: limit.lifter,
    appendEnergy: boolean,
    winfunc: byType({ string: oneOf(...Object.keys(WINDOWS)), array: limit.weights }),
    delta: fields<{ N: number }>({ N: integer(1, 49) }),
  });
}
