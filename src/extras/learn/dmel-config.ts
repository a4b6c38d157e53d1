import { anything, type Check, fields, oneOf } from '../../config/check.js';
import { nextPowerOfTwo } from '../../config/resolve.js';
import type { StftOptions } from '../../config/types.js';
import { checkConfig } from '../../features/config.js';
import type { Config } from '../../features/index.js';
import type { MelOptions, Statistics } from '../../features/mel/options.js';

/** The Gaussian-window spectrogram, or the logarithm of its mel bands. */
export type DmelFeature = 'power' | 'logMel';

/** The part of a `Config` that DMEL can differentiate. Its defaults are the paper's. */
export interface DmelConfig {
  /** The version of the config's format. */
  version?: 1;
  /** Hz. Default: the input's own rate. */
  sampleRate?: number;
  /**
   * Defaults: a `gaussianWidth` λ for which 6λ is 35 ms, a hop of 10 ms, and a window and an FFT of the smallest
   * power of two that holds 6λ.
   */
  stft?: Pick<StftOptions, 'gaussianWidth' | 'hopSize' | 'windowSize' | 'fftSize'> & {
    /** The one window whose width can be learned. */
    window?: 'gaussian';
  };
  /** Defaults: 64 bands on the HTK scale, with no norm. */
  mel?: Omit<MelOptions, 'exponent'>;
  /** How band energies become `logMel`: ln(x + offset). */
  compression?: {
    /** The natural logarithm. */
    type?: 'ln';
    /** Added to each band's energy, so that silence is finite. Default 1e-10. */
    offset?: number;
  };
  /** Statistics stored from training: each band becomes (x − mean) / deviation. */
  normalize?: {
    /** For each band of `logMel`. */
    logMel?: Statistics;
  };
}

/** A window is taken to be 6λ long. */
export const WIDTHS_PER_WINDOW = 6;
export const MAX_WINDOW_SIZE = 32768;
const MIN_WINDOW_SIZE = 16;
const DEFAULT_WINDOW_SECONDS = 0.035;
const DEFAULT_HOP_SECONDS = 0.01;

export const checkDmelFeature: Check = oneOf('logMel', 'power');

const checkDifferentiable = fields<DmelConfig>({
  version: anything,
  sampleRate: anything,
  stft: fields<DmelConfig['stft'] & object>({
    window: oneOf('gaussian'),
    gaussianWidth: anything,
    hopSize: anything,
    windowSize: anything,
    fftSize: anything,
  }),
  mel: (mel, path) => oneOf(2)((mel as MelOptions).exponent ?? 2, `${path}.exponent`),
  compression: fields<DmelConfig['compression'] & object>({ type: oneOf('ln'), offset: anything }),
  normalize: fields<DmelConfig['normalize'] & object>({ logMel: anything }),
});

export const checkDmelConfig: Check = (config, path) => {
  checkConfig(config, path);
  checkDifferentiable(config, path);
};

export function initialWidth(given: DmelConfig, inputRate: number): number {
  return given.stft?.gaussianWidth ?? ((given.sampleRate ?? inputRate) * DEFAULT_WINDOW_SECONDS) / WIDTHS_PER_WINDOW;
}

/** The config for the pipeline at this λ. It names its rate, as λ and the hop are counted in samples. */
export function configAtWidth(given: DmelConfig, inputRate: number, gaussianWidth: number): DmelConfig & Config {
  // Copying through JSON drops `undefined` fields, and cuts the tie to arrays that the caller may change.
  const { sampleRate = inputRate, stft, mel, compression, ...rest }: DmelConfig = JSON.parse(JSON.stringify(given));
  const fitting = nextPowerOfTwo(Math.max(MIN_WINDOW_SIZE, Math.floor(WIDTHS_PER_WINDOW * gaussianWidth)));
  return {
    ...rest,
    version: 1,
    sampleRate,
    stft: {
      window: 'gaussian',
      hopSize: Math.round(DEFAULT_HOP_SECONDS * sampleRate),
      windowSize: stft?.fftSize ?? Math.min(fitting, MAX_WINDOW_SIZE),
      ...stft,
      gaussianWidth,
    },
    mel: { ...(mel?.cornersHz ? {} : { bands: 64 }), scale: 'htk', norm: 'none', ...mel },
    compression: { type: 'ln', offset: 1e-10, ...compression },
  };
}
