import { expect, test } from 'vitest';
import { findNote } from '../../../demo/timbre/find-note.js';
import { amplitudeAt, hzOf, mellow, play, RATE, sawtooth } from '../../support/notes.js';
import { noise, peak, tone } from '../../support/signals.js';
import { inSequence, sayWord } from '../../support/spoken-words.js';

const find = (...parts) => findNote({ name: 'a.wav', samples: inSequence(RATE, parts).samples, rate: RATE });
const hum = (db, seconds = 3) => tone(100, RATE, seconds * RATE, Math.SQRT2 * 10 ** (db / 20));
const word = sayWord('why', { rate: RATE });

test.each([36, 57.3, 84])('MIDI note %d is found', (note) => {
  expect(find(0.3, play(mellow, note, 1)).note).toBeCloseTo(note, 1);
});

test('a voice with vibrato holds a note, and so does a short, exact one', () => {
  const swing = (0.03 * 220) / 5.5;
  const phaseAt = (time) => 2 * Math.PI * 220 * time + swing * Math.sin(2 * Math.PI * 5.5 * time);
  const sung = new Float32Array(RATE).map((_, at) => 0.3 * Math.sin(phaseAt(at / RATE)));
  expect(find(sung).note).toBeCloseTo(57, 0);
  expect(find(0.2, play(sawtooth, 60, 0.5), 0.2).note).toBeCloseTo(60, 1);
});

test.each([
  ['silence', [1], 'only silence or a faint sound in a.wav'],
  ['hum at −66 dBFS', [hum(-66)], 'only silence or a faint sound in a.wav'],
  ['a click over that hum', [hum(-66, 2), noise(80), hum(-66, 2)], 'only silence or a faint sound in a.wav'],
  ['a word', [0.5, word, 0.5], 'no held note in a.wav'],
  ['a word after louder hum', [hum(-48, 1), word], 'no held note in a.wav'],
  ['noise', [noise(RATE)], 'no held note in a.wav'],
  ['B1', [play(mellow, 35, 1)], 'is B1. This page takes C2 to C6, so use a higher one.'],
  ['C♯6', [play(mellow, 85, 1)], 'is C♯6. This page takes C2 to C6, so use a lower one.'],
])('%s is refused', (_name, parts, message) => {
  expect(() => find(...parts)).toThrow(message);
});

test.each([0.05, 0.5, 2])('a loud click %d s before and after a note sets neither its start nor its level', (pause) => {
  const click = noise(80, 1, 1);
  const note = tone(hzOf(57), RATE, RATE, 0.05);
  const { samples } = find(0.2, click, pause, note, pause, click).sound;
  const attack = samples.findIndex((sample) => Math.abs(sample) > 0.01);
  expect(attack / RATE).toBeLessThan(0.04);
  expect(samples.length / RATE).toBeGreaterThan(1);
  expect(samples.length / RATE).toBeLessThan(1.15);
  expect(amplitudeAt(samples, hzOf(57))).toBeCloseTo(0.3, 2);
  expect(peak(samples)).toBeCloseTo(0.3, 2);
});
