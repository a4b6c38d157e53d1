import { seededRandom } from '../../src/random.js';

export { seededRandom };

export function noise(length: number, seed = 1, amplitude = 0.5): Float32Array<ArrayBuffer> {
  const random = seededRandom(seed);
  return Float32Array.from({ length }, () => amplitude * (2 * random() - 1));
}

export function tone(hz: number, rate: number, length: number, amplitude = 0.5): Float32Array<ArrayBuffer> {
  return Float32Array.from({ length }, (_, index) => amplitude * Math.sin((2 * Math.PI * hz * index) / rate));
}

/** Voiced syllables with a moving pitch and formant, over a faint noise. */
export function babble(rate: number, length: number, seed = 1): Float32Array<ArrayBuffer> {
  let phase = 0;
  return noise(length, seed, 0.002).map((hiss, index) => {
    const seconds = index / rate;
    const pitchHz = 140 + 40 * Math.sin(2 * Math.PI * 0.7 * seconds + seed);
    const formantHz = 1200 + 700 * Math.sin(2 * Math.PI * 1.3 * seconds);
    phase += (2 * Math.PI * pitchHz) / rate;
    let voice = 0;
    for (let harmonic = 1; harmonic <= 20; harmonic++) {
      voice += Math.sin(harmonic * phase) / (1 + ((harmonic * pitchHz - formantHz) / 300) ** 2);
    }
    return hiss + 0.1 * voice * Math.max(0, Math.sin(2 * Math.PI * 3 * seconds)) ** 2;
  });
}

/** The largest difference, or Infinity if the lengths differ. NaN anywhere gives NaN. */
export function maxError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (actual.length !== expected.length) return Number.POSITIVE_INFINITY;
  let worst = 0;
  for (let at = 0; at < actual.length; at++) worst = Math.max(worst, Math.abs(actual[at]! - expected[at]!));
  return worst;
}

export function peak(values: ArrayLike<number>): number {
  return maxError(values, new Float32Array(values.length));
}
