import { analyze } from '../../../src/index.js';
import { noise } from '../../support/signals.js';

export const OUTPUT_RATE = 16000;

/** The largest error allowed in log-mel, in dB. From 44.1 kHz soxr has a second stage, with a slight droop. */
export const CASES = [
  { resampler: 'soxrHq', inputRate: 48000, limitDb: 0.05 },
  { resampler: 'soxrHq', inputRate: 44100, limitDb: 0.3 },
  { resampler: 'torchaudio', inputRate: 48000, limitDb: 0.05 },
  { resampler: 'torchaudio', inputRate: 44100, limitDb: 0.05 },
] as const;

/** The input whose resampled versions are in `golden.json`. */
export const GOLDEN_INPUT = noise(2400);

const RANGE_DB = 60;
const CONFIG = { sampleRate: OUTPUT_RATE, stft: { fftSize: 400, hopSize: 160 }, mel: { bands: 80 } };

/** How far our log-mel of `samples` is from that of the reference's `resampled`, within 60 dB of the clip's peak. */
export function errorDb(samples, resampled, { resampler, inputRate }, kernel = 'auto'): number {
  const features = ['logMel'];
  const expected = analyze(resampled, OUTPUT_RATE, { features, config: CONFIG }).logMel.data;
  const actual = analyze(samples, inputRate, { features, config: { ...CONFIG, resampler }, kernel }).logMel.data;
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  const floor = expected.reduce((peak, value) => Math.max(peak, value)) - RANGE_DB;
  return expected.reduce(
    (worst, value, at) => (value < floor ? worst : Math.max(worst, Math.abs(value - actual[at]))),
    0,
  );
}
