import { seededRandom } from './signals.js';

/** The first two formants in Hz, at even steps through each word. "Yaw" has the sounds of "why" in the opposite order. */
// biome-ignore format: a table
const FORMANTS = {
  why: [[300, 650], [480, 850], [750, 1200], [600, 1750], [320, 2250]],
  yaw: [[320, 2250], [600, 1750], [750, 1200], [480, 850], [300, 650]],
  year: [[280, 2300], [350, 2200], [450, 1900], [500, 1500], [480, 1300]],
};

/** One take of a word. The seed moves its pitch and its formants, and its pace unless `seconds` is given. */
export function sayWord(word: keyof typeof FORMANTS, { rate = 8000, seed = 1, gain = 0.1, seconds = 0 } = {}) {
  const random = seededRandom(seed);
  const vary = (value: number, share: number) => value * (1 + share * (2 * random() - 1));
  const length = Math.round(rate * (seconds || vary(0.45, 0.15)));
  const pitchHz = vary(125, 0.1);
  const path = FORMANTS[word].map((pair) => pair.map((hz) => vary(hz, 0.04)));
  let phase = 0;
  return new Float32Array(length).map((_, at) => {
    const progress = at / length;
    const place = progress * (path.length - 1);
    const [from, to] = path.slice(Math.floor(place));
    const [first, second] = from.map((hz, formant) => hz + (place % 1) * (to[formant] - hz));
    const pitch = pitchHz * (1.1 - 0.2 * progress);
    phase += (2 * Math.PI * pitch) / rate;
    let voice = 0;
    for (let harmonic = 1; harmonic <= 24; harmonic++) {
      const resonance = (hz: number) => 1 / (1 + ((harmonic * pitch - hz) / 100) ** 2);
      voice += (resonance(first) + 0.5 * resonance(second)) * Math.sin(harmonic * phase);
    }
    return gain * voice * Math.min(1, 15 * progress, 15 * (1 - progress));
  });
}

export const takesOf = (word: keyof typeof FORMANTS, rate = 8000) =>
  [1, 2, 3, 4, 5].map((seed) => sayWord(word, { rate, seed }));

/** Plucked triads, four to a second, on roots that the seed picks. */
export function music(rate: number, seconds: number, seed = 1) {
  const random = seededRandom(seed);
  const roots = Array.from({ length: Math.ceil(4 * seconds) }, () => 130 * 2 ** (Math.floor(24 * random()) / 12));
  return new Float32Array(Math.round(rate * seconds)).map((_, at) => {
    const time = at / rate;
    const turn = 2 * Math.PI * roots[Math.floor(4 * time)] * time;
    const chord = [1, 1.26, 1.5, 2, 2.52, 3, 4].reduce((sum, ratio) => sum + Math.sin(ratio * turn) / ratio, 0);
    return 0.1 * chord * Math.exp(-8 * (time % 0.25));
  });
}

/** Sounds and pauses, given in seconds, one after another. `starts` has the time of each sound. */
export function inSequence(rate: number, parts: (Float32Array | number)[]) {
  const pieces = parts.map((part) => (typeof part === 'number' ? new Float32Array(Math.round(part * rate)) : part));
  const samples = new Float32Array(pieces.reduce((length, piece) => length + piece.length, 0));
  const starts: number[] = [];
  let at = 0;
  for (const [index, piece] of pieces.entries()) {
    if (piece === parts[index]) starts.push(at / rate);
    samples.set(piece, at);
    at += piece.length;
  }
  return { samples, starts };
}
