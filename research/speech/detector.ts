// Runs the feature `speech` for scoring.
import { createResampler } from '../../src/clip/resample.js';
import { createExtractor } from '../../src/index.js';

export const HOP_SIZE = 256;
/** Frame i ends after i + 1 hops, as the scores assume. */
const CONFIG = {
  sampleRate: 16000,
  stft: { fftSize: 2 * HOP_SIZE, hopSize: HOP_SIZE },
};
export const HOP_SECONDS = HOP_SIZE / CONFIG.sampleRate;

const resamplers = new Map<string, (samples: Float32Array) => Float32Array>();

export function resample(samples: Float32Array, fromRate: number, toRate: number): Float32Array {
  const key = `${fromRate} ${toRate}`;
  if (!resamplers.has(key)) resamplers.set(key, createResampler(fromRate, { sampleRate: toRate, resampler: 'soxrHq' }));
  return resamplers.get(key)!(samples);
}

export function createDetector(inputRate: number) {
  const extractor = createExtractor({ inputRate, features: ['speech'], config: CONFIG });

  /** Goes on from whatever it has heard. */
  function hear(samples: Float32Array): number[] {
    const probabilities: number[] = [];
    extractor.push(samples, ({ speech }) => probabilities.push(speech));
    return probabilities;
  }

  function hearAfresh(samples: Float32Array): number[] {
    extractor.reset();
    return hear(samples);
  }

  return { hear, hearAfresh };
}
