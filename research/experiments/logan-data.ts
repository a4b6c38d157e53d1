import { join } from 'node:path';
import { readFolder } from './recordings.js';

export const RATE = 16000;
export const BANDS = 40;

/** Logan's front end: Hamming frames of 25.6 ms every 10 ms, 40 averages of the amplitude spectrum, 13 cepstra. */
export const loganConfig = ({ scale = 'htk', beforeFilters = false, minHz = 0, maxHz = RATE / 2 }) => ({
  stft: { window: 'hamming', windowSize: 410, hopSize: 160, center: false },
  mel: { bands: BANDS, scale, minHz, maxHz, exponent: 1, norm: 1 },
  // About the rounding noise of 16-bit samples, so that digital silence is no outlier.
  compression: { type: 'ln', floor: 1e-4, beforeFilters },
  mfcc: { count: 13 },
});

const corpora = new Map();

/** The recordings of each class. A name starts with its source: the speaker, or the soundtrack. */
export async function readSpeechAndMusic(folder: string) {
  const read = async (label: string) => {
    const recordings = await readFolder(join(folder, 'speech-music', label), RATE);
    return recordings.map(({ name, samples }) => ({ source: name.split('-')[0], samples }));
  };
  if (!corpora.has(folder)) corpora.set(folder, { speech: await read('speech'), music: await read('music') });
  return corpora.get(folder);
}
