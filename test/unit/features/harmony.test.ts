import { describe, expect, test } from 'vitest';
import { analyze, chordName, keyName, noteName } from '../../../src/index.js';
import { extractAll, KERNELS } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
import { noise } from '../../support/signals.js';

const RATE = 8000;
const features = ['key', 'keyConfidence', 'chord', 'chordConfidence'];

/** Held chords of MIDI notes, one after another. An empty one is a rest. */
function play(chords: number[][], { rate = RATE, seconds = 1, amplitude = 0.05 } = {}) {
  const length = Math.round(seconds * rate);
  const samples = new Float32Array(chords.length * length);
  for (const [index, notes] of chords.entries()) {
    for (const note of notes) {
      for (let harmonic = 1; harmonic <= 4; harmonic++) {
        const step = (2 * Math.PI * harmonic * 440 * 2 ** ((note - 69) / 12)) / rate;
        for (let at = 0; at < length; at++) {
          samples[index * length + at] +=
            (amplitude / harmonic) * Math.sin(step * at) * Math.min(1, (length - at) / 50);
        }
      }
    }
  }
  return samples;
}

/** A root in the bass, under the triad. */
const triad = (chord: number) => [0, 12, chord < 12 ? 16 : 15, 19].map((step) => 43 + ((chord + 5) % 12) + step);
/** I–IV–V–I, with the major dominant of a minor key. */
function cadence(key: number) {
  const onDegree = (semitones, minor) => triad(((key + semitones) % 12) + (minor ? 12 : 0));
  return [onDegree(0, key >= 12), onDegree(5, key >= 12), onDegree(7, false), onDegree(0, key >= 12)];
}
const rest = (seconds: number) => range(seconds).map(() => []);
const transposed = (chords, semitones) => chords.map((notes) => notes.map((note) => note + semitones));

function listen(samples, rate = RATE, config?, kernel?) {
  const result = analyze(samples, rate, { features, config, kernel });
  const at = (feature, seconds) => result[feature].data[result.times.findIndex((time) => time >= seconds)];
  return { ...result, at, chords: (count) => range(count).map((index) => at('chord', index + 0.6)) };
}

describe.each(KERNELS)('the %s kernel', (kernel) => {
  test('names all 24 triads, with confidence', () => {
    const order = range(24).map((index) => (7 * index) % 24);
    const { chords, at } = listen(play(order.map(triad)), RATE, undefined, kernel);
    expect(chords(24)).toEqual(order);
    for (const index of range(24)) expect(at('chordConfidence', index + 0.6)).toBeGreaterThan(0.8);
  });

  test('gives the same bits however the input is cut', () => {
    const options = { inputRate: 11025, features, kernel };
    const samples = play(cadence(2), { rate: 11025, seconds: 0.5 });
    expect(extractAll(options, samples, [1, 128, 7, 5000])).toEqual(extractAll(options, samples));
  });
});

test('finds all 24 keys', () => {
  const found = range(24).map((key) => listen(play(cadence(key), { seconds: 0.5 })).key.data.at(-1));
  expect(found).toEqual(range(24));
});

test.each([
  [44100, { stft: { fftSize: 256 } }],
  [48000, { stft: { fftSize: 8192, hopSize: 1000 }, input: { scale: 32768, preEmphasis: 0.97 } }],
  [96000, {}],
  [192000, {}],
])('hears the same at %i Hz with %j, and chords change after the stated lag', (rate, config) => {
  const { chords, chord, key, times, info } = listen(play(cadence(21), { rate }), rate, config);
  expect(chords(4)).toEqual([21, 14, 4, 21]);
  expect(key.data.at(-1)).toBe(21);
  // The chord is renewed every 50 ms.
  const delay = times[chord.data.indexOf(4)] - 2;
  expect(Math.abs(delay - info.features.chord.lag)).toBeLessThan(0.05);
});

test('a dominant seventh is its major triad, and a lone note is no chord', () => {
  expect(listen(play([[43, 59, 62, 65], [57], [48, 55, 64]])).chords(3)).toEqual([7, -1, 0]);
});

test('follows music that is 40 cents off, and takes its names from tuningHz', () => {
  for (const semitones of [-0.4, 0.4]) {
    expect(listen(play(transposed(cadence(0), semitones))).chords(4)).toEqual([0, 5, 7, 0]);
  }
  const baroque = listen(play(transposed(cadence(0), -1)), RATE, { tuningHz: 415 });
  expect([baroque.chords(4), baroque.key.data.at(-1)]).toEqual([[0, 5, 7, 0], 0]);
});

test.each([
  ['silence', new Float32Array(5 * RATE)],
  ['noise', noise(30 * RATE)],
  ['a constant offset', new Float32Array(5 * RATE).fill(0.5).map((value, at) => value * Math.min(1, at / RATE))],
  ['music under the level gate', play(cadence(0), { amplitude: 1e-4 })],
])('%s has no key and no chord', (_name, samples) => {
  const result = listen(samples);
  const seen = features.map((feature) => [...new Set(result[feature].data)]);
  expect(seen).toEqual([[-1], [0], [-1], [0]]);
});

test('minLevelDb lets quiet music in', () => {
  const config = { harmony: { minLevelDb: -100 } };
  expect(listen(play(cadence(0), { amplitude: 1e-4 }), RATE, config).chords(4)).toEqual([0, 5, 7, 0]);
});

test('the key grows surer, holds through a rest, starts afresh after a pause, and ends in a long one', () => {
  const { at } = listen(play([...cadence(0), ...cadence(0), ...rest(6), ...cadence(18), ...rest(16)]));
  expect(at('key', 0.5)).toBe(-1);
  expect(at('keyConfidence', 7.9)).toBeGreaterThan(at('keyConfidence', 3.9) + 0.05);
  expect([at('key', 12), at('chord', 8.5)]).toEqual([0, -1]);
  expect([at('key', 13.9), at('key', 17.9), at('key', 32)]).toEqual([0, 18, 18]);
  expect([at('key', 33.9), at('keyConfidence', 33.9)]).toEqual([-1, 0]);
});

test('a short memory follows a change of key sooner', () => {
  const samples = play([...cadence(0), ...cadence(0), ...cadence(0), ...cadence(4)]);
  expect(listen(samples).key.data.at(-1)).not.toBe(4);
  expect(listen(samples, RATE, { harmony: { keyMemorySeconds: 2 } }).key.data.at(-1)).toBe(4);
});

test('names', () => {
  expect([0, 11.6, 21, 59.4, 59.6, 61, 69, 127].map(noteName)).toEqual(['', 'C0', 'A0', 'B3', 'C4', 'C#4', 'A4', 'G9']);
  expect([-1, 0, 3, 11, 12, 20, 23].map(keyName).join()).toBe(',C major,Eb major,B major,C minor,G# minor,B minor');
  expect([-1, 0, 10, 18, 21].map(chordName)).toEqual(['', 'C', 'Bb', 'F#m', 'Am']);
  for (const value of [Number.NaN, -2, '5', undefined]) {
    for (const name of [noteName, keyName, chordName]) expect(() => name(value)).toThrow(/^(note|key|chord) is /);
  }
  expect(() => keyName(24)).toThrow('from 0 to 23');
  expect(() => chordName(1.5)).toThrow('whole number');
});
