import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createResampler } from '../../src/learn/clips.js';
import { readRecording } from '../support/recordings.js';

export const RATE = 16000;
export const BANDS = 40;

/** Logan's front end: Hamming frames of 25.6 ms every 10 ms, 40 averages of the amplitude spectrum, 13 cepstra. */
export const loganConfig = ({ scale = 'htk', beforeFilters = false }) => ({
  stft: { window: 'hamming', windowSize: 410, hopSize: 160, center: false },
  mel: { bands: BANDS, scale, exponent: 1, norm: 1 },
  // About the rounding noise of 16-bit samples, so that digital silence is no outlier.
  compression: { type: 'ln', floor: 1e-4, beforeFilters },
  mfcc: { count: 13 },
});

/** The recordings in a folder at 16 kHz, grouped by the source that `sourceOf` reads from each name. */
async function readSources(folder: string, sourceOf: (file: string) => string) {
  const sources = new Map<string, Float32Array[]>();
  for (const file of readdirSync(folder).sort()) {
    const { samples, rate } = await readRecording(join(folder, file));
    sources.set(sourceOf(file), [...(sources.get(sourceOf(file)) ?? []), createResampler(rate, RATE)(samples)]);
  }
  return [...sources.values()];
}

/** The clips of each speaker, and of each piece. */
export async function readSpeechAndMusic(folder: string) {
  return {
    speech: await readSources(join(folder, 'speech'), (file) => file.split('-')[0]),
    music: await readSources(join(folder, 'music'), (file) => file),
  };
}
