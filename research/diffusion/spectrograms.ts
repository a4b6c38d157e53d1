// Between a spoken digit and the log-mel spectrogram that the networks see.
import { analyze, type Config } from 'melstream';
import { melToAudio } from 'melstream/invert';
import { peak } from '../../test/support/signals.js';
import { DIGIT_RATE, readDigits } from '../experiments/recordings.js';

export const DIGITS = 10;
export const FRAMES = 32;
export const BANDS = 40;
export const VALUES = FRAMES * BANDS;
export const FLOOR_DB = -60;

const HOP_SAMPLES = 160;
const CLIP_SAMPLES = (FRAMES - 1) * HOP_SAMPLES;
const TAKE_PEAK = 0.5;

const config: Config = {
  sampleRate: DIGIT_RATE,
  stft: { fftSize: 512, hopSize: HOP_SAMPLES },
  mel: { bands: BANDS },
  compression: { type: 'db', floor: 10 ** (FLOOR_DB / 10) },
};

export interface Example {
  digit: number;
  /** Frame after frame. */
  decibels: Float32Array;
}

export interface Take extends Example {
  take: number;
}

export function toSpectrogram(samples: Float32Array): Float32Array {
  const clip = new Float32Array(CLIP_SAMPLES);
  clip.set(samples.subarray(0, CLIP_SAMPLES));
  return analyze(clip, DIGIT_RATE, { features: ['logMel'], config }).logMel.data;
}

/** By Griffin-Lim. */
export function toSound(decibels: Float32Array): Float32Array {
  return melToAudio({ data: decibels, shape: [FRAMES, BANDS] }, { config, feature: 'logMel' });
}

/** Every take of the archive, brought to one peak. */
export async function readTakes(archive: string): Promise<Take[]> {
  const recordings = await readDigits(archive);
  return recordings.map(({ digit, take, samples }) => {
    const gain = TAKE_PEAK / peak(samples);
    const scaled = samples.map((sample: number) => gain * sample);
    return { digit: Number(digit), take, decibels: toSpectrogram(scaled) };
  });
}

/** Standard values have about the size of the noise. These two suit speech at a peak of 0.5. */
const MEAN_DB = -35;
const DEVIATION_DB = 20;

export function toStandard(decibels: Float32Array): Float32Array {
  return decibels.map((level) => (level - MEAN_DB) / DEVIATION_DB);
}

export function toDecibels(standard: Float32Array): Float32Array {
  return standard.map((value) => Math.max(FLOOR_DB, MEAN_DB + DEVIATION_DB * value));
}
