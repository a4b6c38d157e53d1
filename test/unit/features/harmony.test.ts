import { describe, expect, test } from 'vitest';
import { analyze, chordName, keyName, noteName } from '../../../src/index.js';
import { partialsTone } from '../../reference/music/synthesis.js';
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
/** Chords on a tonic, each written as its semitones above that, with an m if it is minor. */
const progression = (tonic: number, degrees: string) =>
  degrees
    .split(' ')
    .map((degree) => triad(((tonic + Number.parseInt(degree, 10)) % 12) + (degree.endsWith('m') ? 12 : 0)));
/** Eight harmonics of the mains, at a level in dB of full scale. */
function hum(hz: number, levelDb: number, fall = 1) {
  const partials = range(8).map((index) => ({ hz: (index + 1) * hz, size: (index + 1) ** -fall }));
  const gain = (Math.SQRT2 * 10 ** (levelDb / 20)) / Math.hypot(...partials.map(({ size }) => size));
  return partialsTone(partials, RATE, 6).map((sample) => gain * sample);
}
const mixed = (first: Float32Array, second: Float32Array) => first.map((sample, at) => sample + second[at]);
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
  ['i VII VI VII', '0m 10 8 10', 12],
  ['i iv v i', '0m 5m 7m 0m', 12],
  ['i VI III VII', '0m 8 3 10', 12],
  ['I V vi IV', '0 7 9m 5', 0],
])('finds the key of the loop %s on every tonic', (_, degrees, firstKey) => {
  const keyOn = (tonic) => listen(play(progression(tonic, `${degrees} ${degrees}`), { seconds: 0.5 })).key.data.at(-1);
  expect(range(12).map(keyOn)).toEqual(range(12).map((tonic) => firstKey + tonic));
});

test('a major tune with no chords under it is in major, on every tonic', () => {
  const twinkle = [0, 0, 7, 7, 9, 9, 7, 7, 5, 5, 4, 4, 2, 2, 0, 0].map((step) => [60 + step]);
  const keyOn = (tonic) => listen(play(transposed(twinkle, tonic), { seconds: 0.3 })).key.data.at(-1);
  expect(range(12).map(keyOn)).toEqual(range(12));
});

test('the bass decides between keys that the notes over it fit alike', () => {
  const scale = [60, 62, 64, 67, 69, 72, 69, 67, 64, 62];
  const keyOver = (bass) =>
    listen(
      play(
        scale.map((note) => [bass, note]),
        { seconds: 0.3 },
      ),
    ).key.data.at(-1);
  expect([36, 33].map(keyOver)).toEqual([0, 21]);
});

test('a piece that only starts on its relative minor is in major', () => {
  expect(listen(play(progression(0, '9m 5 7 0 0 5 7 0'), { seconds: 0.5 })).key.data.at(-1)).toBe(0);
});

test('finds a key under noise that hides the chords', () => {
  const music = play(
    progression(
      9,
      range(5)
        .map(() => '0m 5m 7m 0m')
        .join(' '),
    ),
    { amplitude: 0.02 },
  );
  const { key, chord } = listen(mixed(music, noise(music.length, 1, 0.2)));
  expect(chord.data.filter((value) => value >= 0).length).toBeLessThan(0.1 * chord.data.length);
  expect(key.data.at(-1)).toBe(21);
});

test('hears chords over hum, and the key of a melody on harmonics of the mains', () => {
  expect(listen(mixed(play(cadence(0)), hum(50, -45))).chords(4)).toEqual([0, 5, 7, 0]);
  // F4 is within a hertz of 7 × 50 Hz.
  expect(listen(play([[65], [65]])).key.data.at(-1) % 12).toBe(5);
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
  ['50 Hz hum', hum(50, -55)],
  ['loud 60 Hz hum with equal harmonics', hum(60, -20, 0)],
  ['hum of 49.95 Hz in hiss', mixed(hum(49.95, -55), noise(6 * RATE, 1, 0.0015))],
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

test.each([
  ['A major', 9, 'A Bm C#m D E F#m C# F G Bb Fm'],
  ['Ab major', 8, 'Ab Bbm Cm Db Eb Fm Gb Dbm E'],
  ['F# major', 6, 'F# G#m A#m B C# D#m A#'],
  ['Eb minor', 15, 'Ebm Gb Abm Bbm Cb Db Bb'],
  ['C# minor', 13, 'C#m E F#m G#m A B G#'],
])('spells the chords of %s to fit it', (_, key, symbols) => {
  for (const symbol of symbols.split(' ')) {
    const accidental = Number(symbol[1] === '#') - Number(symbol[1] === 'b');
    const root = ('C D EF G A B'.indexOf(symbol[0]) + accidental + 12) % 12;
    expect(chordName(root + (symbol.endsWith('m') ? 12 : 0), { key })).toBe(symbol);
  }
});

test('in any key, a note and the chords on it have one spelling', () => {
  for (const key of range(24)) {
    const notes = range(12).map((pitchClass) => noteName(60 + pitchClass, { key }).slice(0, -1));
    const roots = range(24).map((chord) => chordName(chord, { key }).replace('m', ''));
    expect(roots).toEqual([...notes, ...notes]);
    expect(keyName(key).split(' ')[0]).toBe(notes[key % 12]);
  }
});

test('spells notes to fit a key, and names as without one where it is not known', () => {
  const inKey = (key, ...notes) => notes.map((note) => noteName(note, { key }));
  expect([inKey(10, 63, 70), inKey(9, 61, 68), inKey(15, 59), inKey(6, 65)].flat().join(' ')).toBe(
    'Eb4 Bb4 C#4 G#4 Cb4 E#4',
  );
  const roots = 'C Db D Eb E F F# G Ab A Bb B Cm C#m Dm Ebm Em Fm F#m Gm G#m Am Bbm Bm';
  expect(range(24).map(chordName).join(' ')).toBe(roots);
  expect(
    range(24)
      .map((chord) => chordName(chord, { key: -1 }))
      .join(' '),
  ).toBe(roots);
  expect(
    range(24)
      .map((key) => keyName(key).replace(' major', '').replace(' minor', 'm'))
      .join(' '),
  ).toBe(roots);
  expect(() => chordName(1, {})).toThrow('key is undefined');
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
