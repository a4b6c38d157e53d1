import { analyze } from '../../../src/index.js';
import { noise } from '../../support/signals.js';

/** The input whose resampled versions are in `golden.json`. Each case takes its start. */
export const GOLDEN_INPUT = noise(4000);

/** One for each way in which soxr joins its stages. At most of these lengths, librosa ends the clip with a zero. */
export const CASES = [
  ['soxrHq', 48000, 16000, 2401],
  ['soxrHq', 44100, 22050, 1600],
  ['soxrHq', 44100, 16000, 2401],
  ['soxrHq', 44100, 24000, 1617],
  ['soxrHq', 22050, 16000, 1200],
  ['soxrHq', 44100, 8000, 3997],
  ['soxrHq', 16000, 22050, 602],
  ['soxrHq', 8000, 48000, 400],
  ['torchaudio', 48000, 16000, 2401],
  ['torchaudio', 44100, 16000, 2401],
].map(([resampler, inputRate, sampleRate, length]) => ({ resampler, inputRate, sampleRate, start: 0, length }));

/** The largest error allowed in log-mel, in dB. */
export const LIMIT_DB = 0.02;

const RANGE_DB = 60;
/** Samples of the lower rate at the start of a clip, where soxr cuts off the ringing of each stage before the next. */
const START_SAMPLES = 40;

/** Whisper's frames. Their reflection shows the last samples most. */
export const SHORT_FRAMES = { stft: { fftSize: 400, hopSize: 160 }, padding: { mode: 'reflect' }, mel: { bands: 80 } };
export const LIBROSA_FRAMES = { stft: { fftSize: 2048, hopSize: 512 }, mel: { bands: 128 } };

/**
 * How far our log-mel of `samples` is from that of the reference's `resampled`, within 60 dB of the clip's peak: in the
 * frames that reach the clip's start, and in the rest.
 */
export function errorsDb(
  samples,
  resampled,
  { resampler, inputRate, sampleRate },
  frames = SHORT_FRAMES,
  kernel = 'auto',
) {
  const features = ['logMel'];
  const config = { ...frames, sampleRate };
  const expected = analyze(resampled, sampleRate, { features, config }).logMel.data;
  const actual = analyze(samples, inputRate, { features, config: { ...config, resampler }, kernel }).logMel.data;
  if (actual.length !== expected.length) return { start: Number.POSITIVE_INFINITY, rest: Number.POSITIVE_INFINITY };

  const floor = expected.reduce((peak, value) => Math.max(peak, value)) - RANGE_DB;
  const errors = expected.map((value, at) => (value < floor ? 0 : Math.abs(value - actual[at])));
  const startReach = frames.stft.fftSize / 2 + START_SAMPLES * Math.max(1, sampleRate / inputRate);
  const startValues = Math.ceil(startReach / frames.stft.hopSize) * frames.mel.bands;
  const worst = (values) => values.reduce((most, value) => Math.max(most, value), 0);
  return { start: worst(errors.subarray(0, startValues)), rest: worst(errors.subarray(startValues)) };
}
