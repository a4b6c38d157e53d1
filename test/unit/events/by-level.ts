import { detect } from '../../../src/events/detect.js';
import { describeUtterances } from '../../../src/events/utterances/index.js';

export const RATE = 16000;
export const FEATURES = ['rms', 'samples'];
/** Frames of 10 ms that do not overlap, so that a steady level is each frame's `rms`. */
export const CONFIG = { stft: { fftSize: 160, hopSize: 160 }, padding: { before: 0, after: 0 } };

/** `utterances`, with the level in place of the network's verdict, so that a test can say where the speech is. */
export function utterancesByLevel(source, options = {}) {
  const { createDetector, ...detection } = describeUtterances(source, options);
  return detect(source, {
    ...detection,
    features: FEATURES,
    createDetector(info, ...rest) {
      // The level describes the hop from its start, as `samples` does.
      const speech = { width: 1, unit: '', lag: info.firstTime };
      const detector = createDetector({ ...info, features: { ...info.features, speech } }, ...rest);
      return {
        get batchSeconds() {
          return detector.batchSeconds;
        },
        take: ({ time, samples, rms }) => detector.take({ time, samples, speech: rms }),
        lose: (frames) => detector.lose(frames),
        end: () => detector.end(),
      };
    },
  });
}

/** Stretches of `[seconds, level]`. A small ramp on top tells the samples apart. */
export function levels(...stretches: [seconds: number, level: number][]): Float32Array {
  const flat = stretches.flatMap(([seconds, level]) => Array(Math.round(seconds * RATE)).fill(level));
  return Float32Array.from(flat, (level, at) => level + (at % 997) * 1e-6);
}

export const spans = (found) => found.map(({ start, end }) => [start, end]);
