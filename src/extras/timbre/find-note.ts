import { analyze } from '../../clip/analyze.js';

/** 128 ms, which holds two periods of the lowest note. */
const PITCH_CONFIG = { sampleRate: 16000, stft: { fftSize: 2048, hopSize: 512 }, pitch: { minHz: 26, maxHz: 4300 } };
/** Semitones by which vibrato takes a frame from its note. */
const STEADY_RANGE = 1;
/** The share of a sound's amplitude that must lie in frames at its note. */
const LEAST_STEADY_SHARE = 0.5;

/** The MIDI number, with a fraction, at which most of a sound lies. A noise or a tune has none. */
export function findNote(samples: Float32Array, inputRate: number): number | undefined {
  const { note, rms } = analyze(samples, inputRate, { features: ['note', 'rms'], config: PITCH_CONFIG });
  const frames = Array.from(note.data, (frameNote, frame) => ({ note: frameNote, weight: rms.data[frame]! }));
  const weightOf = (some: typeof frames): number => some.reduce((sum, { weight }) => sum + weight, 0);

  const pitched = frames.filter((frame) => frame.note > 0).sort((a, b) => a.note - b.note);
  let weightToMedian = weightOf(pitched) / 2;
  for (const median of pitched) {
    weightToMedian -= median.weight;
    if (weightToMedian > 0) continue;
    const steady = pitched.filter((frame) => Math.abs(frame.note - median.note) <= STEADY_RANGE);
    return weightOf(steady) >= LEAST_STEADY_SHARE * weightOf(frames) ? median.note : undefined;
  }
  return undefined;
}
