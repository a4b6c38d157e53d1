import { expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { findOnsets, matchOnsets, scoreOnsets } from '../../reference/music/scores.js';
import { INSTRUMENTS, perform } from '../../reference/music/synthesis.js';
import { KERNELS } from '../../support/frames.js';
import { noise, tone } from '../../support/signals.js';

const RATE = 22050;
const { samples: piece, times } = perform(INSTRUMENTS.mixed, RATE, 40, 2);

test.each(Object.keys(INSTRUMENTS))('reaches an F-measure of 0.95 within 50 ms: %s', (name) => {
  expect(scoreOnsets(INSTRUMENTS[name], RATE, 40).fMeasure).toBeGreaterThanOrEqual(0.95);
});

test.each([
  { sampleRate: 48000 },
  { stft: { fftSize: 1024, hopSize: 32 } },
  { sampleRate: 16000, stft: { fftSize: 512, windowSize: 400, hopSize: 160 } },
])('does as well with %j', (config) => {
  const found = findOnsets(piece, RATE, config).filter((time) => time > 0.1);
  expect(matchOnsets(found, times).fMeasure).toBeGreaterThanOrEqual(0.95);
});

test('finds the same onsets with either kernel, and under any bands and scales', () => {
  const start = piece.subarray(0, 3 * RATE);
  const config = { input: { scale: 32768 }, stft: { scale: 'window' }, mel: { bands: 3, exponent: 1 } };
  expect(findOnsets(start, RATE, config, 'js')).toEqual(findOnsets(start, RATE));
});

test('is causal: later sound changes no earlier frame', () => {
  const run = (samples) =>
    analyze(samples, RATE, { features: ['onset'], config: { stft: { center: false } } }).onset.data;
  const whole = run(piece);
  for (const length of [9000, 30000, 77777]) {
    const part = run(piece.subarray(0, length));
    expect(part).toEqual(whole.slice(0, part.length));
  }
});

test('marks only the start of steady noise, a steady tone and a vibrato of ±50 cents', () => {
  const vibrato = new Float32Array(5 * RATE).map((_, at) => {
    const turns = (660 * at) / RATE + 0.5 * Math.sin((2 * Math.PI * 6 * at) / RATE);
    return 0.3 * Math.sin(2 * Math.PI * turns) + 0.2 * Math.sin(4 * Math.PI * turns);
  });
  for (const samples of [noise(5 * RATE), tone(440, RATE, 5 * RATE), vibrato]) {
    expect(findOnsets(samples, RATE).filter((time) => time < 4.9)).toEqual([0]);
  }
});

test.each(KERNELS)('measures a step in level in dB (%s)', (kernel) => {
  // An impulse in each frame has a flat spectrum, and the last one is 20 dB louder.
  const samples = new Float32Array(10 * 2048);
  for (let frame = 0; frame < 10; frame++) samples[2048 * frame + 1024] = frame < 9 ? 0.1 : 1;
  const config = { stft: { hopSize: 2048, center: false } };
  const { data } = analyze(samples, RATE, { features: ['onsetStrength'], config, kernel }).onsetStrength;
  expect(data[8]).toBeCloseTo(0, 3);
  expect(data[9]).toBeCloseTo(20, 3);
});

test('obeys its threshold and its least interval', () => {
  const clicks = new Float32Array(2 * RATE).map((_, at) => +(at % 4096 === 0 && at < 40000));
  const count = (onset) => findOnsets(clicks, RATE, { onset }).length;
  expect([count({}), count({ minInterval: 0.3 }), count({ threshold: 100 })]).toEqual([10, 5, 0]);
});
