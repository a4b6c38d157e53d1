import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { findOnsets, matchEvents, matchOnsets, scoreOnsets } from '../../reference/music/scores.js';
import { INSTRUMENTS, partialsTone, perform, playPattern } from '../../reference/music/synthesis.js';
import { KERNELS } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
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

test.each([
  [440, 0],
  [440, 1],
  [220, 1],
  [660, 0],
])('marks one onset for %i Hz under a vibrato of ±100 cents, with 12 harmonics that fall as 1 / n^%i', (hz, fall) => {
  let turns = 0;
  const samples = new Float32Array(3 * RATE).map((_, at) => {
    turns += (hz * 2 ** (Math.sin((2 * Math.PI * 6 * at) / RATE) / 12)) / RATE;
    let sum = 0;
    for (let harmonic = 1; harmonic <= 12; harmonic++)
      sum += Math.sin(2 * Math.PI * harmonic * turns) / harmonic ** fall;
    return 0.05 * sum;
  });
  expect(findOnsets(samples, RATE).filter((time) => time < 2.9)).toEqual([0]);
});

test('does not go on marking the noise that follows busy music', () => {
  const hits = playPattern(
    range(16).map((hit) => hit / 8),
    [[0, 1]],
    RATE,
    20,
  );
  const samples = noise(20 * RATE, 5, 0.02).map((hiss, at) => hiss + hits[at]);
  expect(findOnsets(samples, RATE).filter((time) => time > 6 && time < 19.9)).toEqual([]);
});

describe.each(KERNELS)('after a bang (%s)', (kernel) => {
  test.each([
    ['one sample of 32767', Float32Array.of(32767)],
    ['half a second of noise, 30 dB over full scale', noise(RATE / 2, 1, 30)],
  ])('finds the onsets of soft music again within 3 s: %s', (_, bang) => {
    // The hiss leaves no band a quiet moment, as in a dense mix.
    const samples = noise(9 * RATE, 3, 1e-4).map((hiss, at) => hiss + piece[at] / 20);
    samples.set(bang, 2 * RATE);
    const isLate = (time: number) => time > 5 && time < 8.9;
    const found = findOnsets(samples, RATE, undefined, kernel).filter(isLate);
    expect(matchOnsets(found, times.filter(isLate)).fMeasure).toBeGreaterThanOrEqual(0.9);
  });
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

describe.each([44100, 48000, 96000, 192000])('at %i Hz', (rate) => {
  /** A sound that is cut off dead ends on a click, so the frames that reach past its end are left out. */
  const onsetsOf = (samples, fftSize) => findOnsets(samples, rate, { stft: { fftSize, center: false } });
  const harmonics = (hz, sizeOf) => range(100).map((index) => ({ hz: (index + 1) * hz, size: sizeOf(index + 1) }));

  const repeated = (cycle: Float32Array) => new Float32Array(5 * rate).map((_, at) => cycle[at % cycle.length]);
  const sawtooth = () => new Float32Array(5 * rate).map((_, at) => (((41.2 * at) / rate) % 1) - 0.5);
  const buzz = () =>
    repeated(
      partialsTone(
        harmonics(60, () => 0.005),
        rate,
        1 / 20,
      ),
    );

  test.each([
    ['a sawtooth of 41.2 Hz', sawtooth, 2048],
    ['60 Hz buzz', buzz, 1024],
    ['white noise', () => noise(5 * rate), 512],
  ])('%s has no onset after its start', (_, make, fftSize) => {
    const found = onsetsOf(make(), fftSize);
    expect(found).toHaveLength(1);
    expect(found[0]).toBeLessThan(0.03);
  });
});

test.each([
  [48000, 2048],
  [48000, 8192],
  [192000, 2048],
])("marks a hit at the frame's time less the lag, at %i Hz in frames of %i", (rate, fftSize) => {
  const hits = range(8).map((hit) => 0.3 + 0.2013 * hit);
  const config = { stft: { fftSize, hopSize: 256 } };
  const { times, info, onset } = analyze(playPattern(hits, [[0, 1]], rate, 2), rate, { features: ['onset'], config });
  const found = [...times].filter((_, frame) => onset.data[frame]).map((time) => time - info.features.onset.lag);
  expect(matchEvents(found, hits, 0.008).fMeasure).toBe(1);
});
