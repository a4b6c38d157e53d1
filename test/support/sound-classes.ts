import { seededRandom } from './signals.js';

/** Three sounds that differ from take to take in pitch, level and noise. */
const VOICES = {
  hum: (phase: number) => Math.sin(phase) + Math.sin(2 * phase) / 2 + Math.sin(3 * phase) / 3,
  whistle: (phase: number) => Math.sin(12 * phase),
  hiss: (_: number, random: () => number) => 2 * random() - 1,
};

export function soundClips({ rate = 8000, seconds = 0.2, takes = 8, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const take = (voice) => {
    const radiansPerSample = (2 * Math.PI * (145 + 10 * random())) / rate;
    const gain = 0.1 + 0.2 * random();
    const sampleAt = (at: number) => gain * voice(radiansPerSample * at, random) + 0.01 * (random() - 0.5);
    return new Float32Array(Math.round(seconds * rate)).map((_, at) => sampleAt(at));
  };
  return Object.fromEntries(
    Object.entries(VOICES).map(([label, voice]) => [label, Array.from({ length: takes }, () => take(voice))]),
  );
}
