import { type Check, fields, integer, oneOf, refuse } from '../../config/check.js';
import { bandCount, hopSize } from '../../config/limits.js';
import { checkConfig } from '../../features/config.js';

/** A spectrum that sums to 1 has very small bands, which the usual floor would cut off. */
const BAND_FLOOR = 1e-20;

/** The part of a `Config` that a timbre model may set. Every other option has its default. */
export interface TimbreConfig {
  /** Hz. Default 16000. */
  readonly sampleRate: number;
  /** The frames, each under a Hann window as long as the FFT. */
  readonly stft: {
    /** Samples: a power of two from 256 to 4096. Default 1024. */
    readonly fftSize: number;
    /** Samples, at most half of `fftSize`. Default 512. */
    readonly hopSize: number;
  };
  /** The mel filters. */
  readonly mel: {
    /** From 16 to 256. Default 64. */
    readonly bands: number;
  };
  /** The logarithm of the bands. */
  readonly compression: {
    /** The least band power. Always 1e-20. */
    readonly floor: number;
  };
  /** The cepstrum. */
  readonly mfcc: {
    /** Coefficients in `timbreMfcc`. Default: as many as there are bands. */
    readonly count: number;
  };
}

/**
 * The config that the bundled decoder expects: Table 1 of Kawaguchi and Kitamura (2023).
 *
 * @example
 * const analysis = analyze(samples, 48000, { features: ['timbreMfcc', 'totalAmplitude'], config: timbreConfig });
 */
export const timbreConfig: TimbreConfig = {
  sampleRate: 16000,
  stft: { fftSize: 1024, hopSize: 512 },
  mel: { bands: 64 },
  compression: { floor: BAND_FLOOR },
  mfcc: { count: 64 },
};

const sections: Record<keyof TimbreConfig, Check> = {
  sampleRate: integer(8000, 96000),
  stft: fields<TimbreConfig['stft']>({ fftSize: oneOf(256, 512, 1024, 2048, 4096), hopSize }, ['fftSize', 'hopSize']),
  mel: fields<TimbreConfig['mel']>({ bands: integer(16, 256) }, ['bands']),
  compression: fields<TimbreConfig['compression']>({ floor: oneOf(BAND_FLOOR) }, ['floor']),
  mfcc: fields<TimbreConfig['mfcc']>({ count: bandCount }),
};

function configCheck(required: (keyof TimbreConfig)[]): Check {
  return (config, path) => {
    fields<TimbreConfig>(sections, required)(config, path);
    checkConfig(config, path);
    const { stft } = config as Partial<TimbreConfig>;
    if (stft && stft.hopSize > stft.fftSize / 2) {
      refuse(`${path}.stft.hopSize is ${stft.hopSize}. Use at most half of fftSize, so that frames can become sound.`);
    }
  };
}

export const checkPartialConfig: Check = (config, path) => configCheck([])(config, path);
export const checkWholeConfig: Check = (config, path) => {
  configCheck(['sampleRate', 'stft', 'mel', 'compression', 'mfcc'])(config, path);
  bandCount((config as TimbreConfig).mfcc.count, `${path}.mfcc.count`);
};

/** Fills in the defaults. The result shares no object with `given`. */
export function completeConfig(given: Partial<TimbreConfig> = {}): TimbreConfig {
  const { sampleRate = timbreConfig.sampleRate, stft = timbreConfig.stft, mel = timbreConfig.mel } = given;
  return {
    sampleRate,
    stft: { fftSize: stft.fftSize, hopSize: stft.hopSize },
    mel: { bands: mel.bands },
    compression: { floor: BAND_FLOOR },
    mfcc: { count: given.mfcc?.count ?? mel.bands },
  };
}
