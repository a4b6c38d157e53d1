import { analyze } from '../../../src/index.js';
import { range } from '../../support/plain-dsp.js';
import { harmonicTone, hzOf, perform } from './synthesis.js';

export const cents = (hz: number, expectedHz: number) => Math.abs(1200 * Math.log2(hz / expectedHz));

/** The worst error in cents over steady tones from B0 to C7, `semitones` apart. */
export function worstPitchError(timbre, rate: number, semitones: number, kernel?) {
  const pitches = range(Math.floor(73 / semitones) + 1).map((step) => hzOf(23 + step * semitones));
  // Each tone lasts two frames, and the second is judged.
  const size = 2 * Math.round(0.04 * rate);
  const samples = new Float32Array(pitches.length * 2 * size);
  for (const [index, hz] of pitches.entries()) samples.set(harmonicTone(hz, rate, 2 * size, timbre), 2 * index * size);
  const config = { stft: { windowSize: size, hopSize: size, center: false, placement: 'start' } };
  const { pitch } = analyze(samples, rate, { features: ['pitch'], config, kernel });
  return Math.max(...pitches.map((hz, index) => cents(pitch.data[2 * index + 1], hz)));
}

export function findOnsets(samples: Float32Array, rate: number, config?, kernel?): number[] {
  const { times, onset } = analyze(samples, rate, { features: ['onset'], config, kernel });
  return [...times].filter((_, frame) => onset.data[frame]);
}

/** The times of each band's hits. */
export function findHits(samples: Float32Array, rate: number, config?, kernel?): number[][] {
  const { times, info, bandOnsets } = analyze(samples, rate, { features: ['bandOnsets'], config, kernel });
  const { width } = info.features.bandOnsets;
  return range(width).map((band) => [...times].filter((_, frame) => bandOnsets.data[frame * width + band]));
}

/** Pairs two sorted lists of times, each time at most once and within the tolerance. `delays` are found − expected. */
export function matchEvents(found: number[], expected: number[], toleranceSeconds: number) {
  const delays: number[] = [];
  let next = 0;
  for (const time of expected) {
    while (found[next] < time - toleranceSeconds) next++;
    if (found[next] <= time + toleranceSeconds) delays.push(found[next++] - time);
  }
  return {
    precision: delays.length / Math.max(1, found.length),
    recall: delays.length / expected.length,
    fMeasure: (2 * delays.length) / (found.length + expected.length),
    delays,
  };
}

export const matchOnsets = (found: number[], expected: number[]) => matchEvents(found, expected, 0.05);

/** Scores the onsets of a synthesised performance. The start of its hiss, at time 0, counts neither way. */
export function scoreOnsets(instrument, rate: number, events: number, config?) {
  const { samples, times } = perform(instrument, rate, events, 1);
  const found = findOnsets(samples, rate, config).filter((time) => time > 0);
  return matchOnsets(found, times);
}
