import type { Config } from '../../src/index.js';

export interface Workload {
  name: string;
  rate: number;
  fftSize: number;
  windowSize: number;
  hopSize: number;
  bands: number;
  /** 0 for log-mel alone. */
  coefficients: number;
}

export const WORKLOADS: Workload[] = [
  { name: 'keyword', rate: 16000, fftSize: 512, windowSize: 400, hopSize: 160, bands: 40, coefficients: 13 },
  { name: 'whisper', rate: 16000, fftSize: 400, windowSize: 400, hopSize: 160, bands: 80, coefficients: 0 },
  { name: 'music', rate: 48000, fftSize: 2048, windowSize: 2048, hopSize: 512, bands: 128, coefficients: 20 },
];

/** The frame whose values each contender must show before it is timed. */
export const PROBE_FRAME = 7;

export const featureOf = ({ coefficients }: Workload) => (coefficients ? 'mfcc' : 'logMel');

/** Periodic Hann, no padding, Slaney bands, decibels, orthonormal DCT. */
export function configOf({ rate, fftSize, windowSize, hopSize, bands, coefficients }: Workload): Config {
  return {
    sampleRate: rate,
    stft: { fftSize, windowSize, hopSize, center: false },
    mel: { bands },
    mfcc: { count: coefficients || undefined },
  };
}

/** What a contender's module makes from a workload and its samples. */
export interface Runner {
  /** Its values for `PROBE_FRAME`. */
  probe: ArrayLike<number>;
  /** Analyses the samples, and says how many frames that was. */
  run(): number | Promise<number>;
  /** Analyses one more hop, for the paced figure. Batch libraries have none. */
  step?(): void;
}
