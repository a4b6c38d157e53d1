import { expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { findHits, matchEvents } from '../../reference/music/scores.js';
import { partialsTone } from '../../reference/music/synthesis.js';
import { extractAll, KERNELS } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
import { noise, tone } from '../../support/signals.js';

const RATE = 24000;
const features = ['bandOnsets'];
const stft = { fftSize: 1024, hopSize: 128 };
const sine = (turns: number) => Math.sin(2 * Math.PI * turns);

function drumsAt(rate: number) {
  const hiss = noise(rate / 2, 1, 1);
  const sound = (sampleAt) => hiss.map((_, at) => 0.3 * sampleAt(at / rate, at));
  const sizzle = (at: number) => (at < 2 ? 0 : hiss[at] - 2 * hiss[at - 1] + hiss[at - 2]);
  return {
    kick: sound((age) => 2 * Math.exp(-18 * age) * sine(50 * age + 3 * (1 - Math.exp(-35 * age)))),
    snare: sound((age, at) => Math.exp(-25 * age) * (hiss[at] + 0.6 * sine(190 * age))),
    hat: sound((age, at) => 0.15 * (rate / RATE) ** 2 * Math.exp(-60 * age) * sizzle(at)),
  };
}

/** Each part is a sound, the times at which it starts, and optionally a gain. */
function play(parts: [Float32Array, number[], number?][], seconds: number, rate = RATE) {
  const samples = new Float32Array(seconds * rate);
  for (const [sound, times, gain = 1] of parts) {
    for (const time of times) {
      const first = Math.round(time * rate);
      for (let at = 0; at < sound.length; at++) samples[first + at] += gain * sound[at];
    }
  }
  return samples;
}

const every = (seconds: number, from: number, count: number) => range(count).map((index) => from + index * seconds);
const expectHits = (found: number[], expected: number[]) => expect(matchEvents(found, expected, 0.03).fMeasure).toBe(1);

const { kick, snare, hat } = drumsAt(RATE);
const kicks = every(1, 0.25, 4);
const snares = every(1, 0.75, 4);
const hats = every(0.25, 0.25, 16);
const groove = (rate = RATE) => {
  const { kick, snare, hat } = drumsAt(rate);
  return play(
    [
      [kick, kicks],
      [snare, snares],
      [hat, hats],
    ],
    5,
    rate,
  );
};

test.each([
  ['simd', 48000, 1],
  ['simd', 44100, 0.03],
  ['js', RATE, 1],
])('tells a kick, a snare and a hi-hat apart (%s, at %i Hz, with a gain of %d)', (kernel, rate, gain) => {
  const [low, middle, high] = findHits(
    groove(rate).map((sample) => gain * sample),
    rate,
    undefined,
    kernel,
  );
  expectHits(low, kicks);
  expectHits(middle, snares);
  expectHits(high, hats);
});

test('keeps a drum that plays alone out of the bands beside it', () => {
  const countsOf = (sound) => findHits(play([[sound, kicks]], 4), RATE).map((hits) => hits.length);
  expect(countsOf(kick)).toEqual([4, 0, 0]);
  expect(countsOf(hat)).toEqual([0, 0, 4]);
  expect(countsOf(snare).slice(0, 2)).toEqual([0, 4]);
});

test.each([
  [60, [4, 0, 0]],
  [9000, [0, 0, 4]],
])('marks bursts of %i Hz over hiss only in their own band', (hz, counts) => {
  const hiss = noise(4 * RATE, 2, 0.001);
  const bursts = play([[partialsTone([{ hz, size: 0.3, decay: 20 }], RATE, 0.7), kicks.map((time) => time + 0.04)]], 4);
  const found = findHits(
    bursts.map((sample, at) => sample + hiss[at]),
    RATE,
  );
  expect(found.map((hits) => hits.filter((time) => time > 0.1 && time < 3.9).length)).toEqual(counts);
});

test('finds the kicks among the notes of a bass that joins them', () => {
  const bassNote = (hz) =>
    partialsTone(
      [1, 2, 3].map((n) => ({ hz: n * hz, size: 0.12 / n, decay: 8 })),
      RATE,
      1,
    );
  const samples = play(
    [
      [kick, kicks],
      [bassNote(55), every(1, 1.5, 3)],
      [bassNote(82.4), every(1, 1.875, 3)],
    ],
    5,
  );
  expectHits(findHits(samples, RATE)[0], kicks);
});

test.each([
  ['silence', new Float32Array(RATE)],
  ['noise', noise(30 * RATE)],
  ['a low tone', tone(55, RATE, 3 * RATE)],
])('has no hit in %s after its start', (_, samples) => {
  const hits = findHits(samples, RATE, { stft: { ...stft, center: false } }).flat();
  expect(hits.filter((time) => time > 0.1)).toEqual([]);
});

test.each(KERNELS)('finds the kicks again within 3 s of one sample of 32767 (%s)', (kernel) => {
  const times = every(0.5, 0.25, 12);
  const samples = play([[kick, times]], 7);
  samples[RATE] = 32767;
  const isLate = (time: number) => time > 4;
  expectHits(findHits(samples, RATE, undefined, kernel)[0].filter(isLate), times.filter(isLate));
});

test('takes bands in any order, and obeys their strengths and the least interval', () => {
  const ping = (hz) => partialsTone([{ hz, size: 0.3, decay: 30 }], RATE, 0.5);
  const soft = every(1, 0.5, 4);
  const samples = play(
    [
      [ping(3000), kicks],
      [ping(3000), soft, 0.2],
      [ping(500), snares],
    ],
    5,
  );
  const high = { minHz: 2500, maxHz: 3500 };
  const bands = [high, { minHz: 495, maxHz: 505 }, { ...high, minStrength: 0.1 }];
  const [strong, narrow, all] = findHits(samples, RATE, { bandOnsets: { bands } });
  expectHits(strong, kicks);
  expectHits(narrow, snares);
  expectHits(all, [...kicks, ...soft].sort());
  expectHits(findHits(samples, RATE, { bandOnsets: { bands, minInterval: 0.5 } })[2], kicks);
});

test("marks a hit at the frame's time less the lag, however the input is cut", () => {
  const samples = groove();
  const { lag } = analyze(noise(100), RATE, { features, config: { stft } }).info.features.bandOnsets;
  const found = findHits(samples, RATE, { stft })[0].map((time) => time - lag);
  expect(matchEvents(found, kicks, 0.01).fMeasure).toBe(1);
  const options = { inputRate: RATE, features };
  expect(extractAll(options, samples, [128, 7, 5000])).toEqual(extractAll(options, samples));
});

test('has its three bands at 8 kHz too', () => {
  const [low, ...others] = findHits(groove(8000), 8000, { stft: { fftSize: 256 } });
  expectHits(low, kicks);
  expect(others).toHaveLength(2);
});

test.each([
  [[], 'bandOnsets.bands is an array of 0'],
  [[[20, 120]], 'bandOnsets.bands[0] is an array of 2'],
  [[{ minHz: 20 }], 'bandOnsets.bands[0].maxHz is undefined'],
  [[{ minHz: 200, maxHz: 100 }], 'bandOnsets.bands[0].maxHz (100) is not above its minHz (200)'],
  [[{ minHz: 12000, maxHz: 16000 }], 'heard only up to 10800 Hz'],
])('refuses the bands %j', (bands, message) => {
  expect(() => analyze(noise(100), RATE, { features, config: { bandOnsets: { bands } } })).toThrow(message);
});
