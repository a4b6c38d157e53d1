import { expect, test } from 'vitest';
import { arse, mrse, timbreToMagnitude } from '../../../../src/extras/invert/index.js';
import { analyze } from '../../../../src/index.js';
import { rowsOf } from '../../../support/frames.js';
import { multiply, plainDct, plainFilters } from '../../../support/plain-dsp.js';
import { babble, maxError, noise } from '../../../support/signals.js';
import { sum } from '../../../support/statistics.js';

const RATE = 16000;
const mel = { bands: 64, minHz: 0, maxHz: 8000, scale: 'slaney', triangles: 'hz', norm: 'none' };
const config = { sampleRate: RATE, stft: { fftSize: 1024, hopSize: 512 }, mel, mfcc: { count: 64 } };

const analyzed = (samples) =>
  analyze(samples, RATE, { features: ['magnitude', 'timbreMfcc', 'totalAmplitude'], config });
const scaled = ({ data, shape }, gain) => ({ data: data.map((value) => gain * value), shape });
const voice = analyzed(babble(RATE, 8000));

test('ARSE is equation 6', () => {
  expect(arse(scaled(voice.magnitude, 0.9), voice.magnitude)).toBeCloseTo(-20, 4);
  expect(arse(scaled(voice.magnitude, 0), voice.magnitude)).toBe(0);
  expect(arse(voice.magnitude, voice.magnitude)).toBe(Number.NEGATIVE_INFINITY);
});

test('MRSE is equation 7, whatever the count and order of the config', () => {
  const filters = plainFilters(mel, RATE, 1024);
  const coefficients = (magnitude) =>
    rowsOf(magnitude).flatMap((row) => {
      const size = sum(row);
      const bands = multiply(
        filters,
        [...row].map((value) => (value / size) ** 2),
      );
      return plainDct(
        bands.map((band) => 10 * Math.log10(Math.max(band, 1e-10))),
        14,
      ).slice(1);
    });
  const other = analyzed(babble(RATE, 8000, 2)).magnitude;
  const [predicted, original] = [other, voice.magnitude].map(coefficients);
  const ratio = sum(original.map((c, at) => (c - predicted[at]) ** 2)) / sum(original.map((c) => c ** 2));
  for (const mfcc of [{ count: 64 }, { count: 5, c0: 'last' }]) {
    expect(mrse(other, voice.magnitude, { config: { ...config, mfcc } })).toBeCloseTo(10 * Math.log10(ratio), 3);
  }
});

test('the way back keeps the volume of each frame, and the timbre', () => {
  const predicted = timbreToMagnitude(voice, { config });
  const ratios = rowsOf(predicted).map((row, frame) => sum(row) / sum(rowsOf(voice.magnitude)[frame]));
  expect(
    maxError(
      ratios,
      ratios.map(() => 1),
    ),
  ).toBeLessThan(1e-5);
  expect(mrse(predicted, voice.magnitude, { config })).toBeLessThan(-40);
});

test('for noise it reaches the limit of a smooth spectrum: the variance of a Rayleigh variable', () => {
  const hiss = analyzed(noise(32000));
  const limitDb = 10 * Math.log10(1 - Math.PI / 4);
  expect(arse(timbreToMagnitude(hiss, { config }), hiss.magnitude)).toBeLessThan(limitDb);
});

test('silence comes back as silence', () => {
  const { data } = timbreToMagnitude(analyzed(new Float32Array(2000)), { config });
  expect(data).toEqual(new Float32Array(4 * 513));
});

const short = analyzed(noise(2000));

test.each([
  [() => timbreToMagnitude({ timbreMfcc: voice.timbreMfcc }, { config }), 'totalAmplitude is undefined'],
  [() => timbreToMagnitude({ ...voice, totalAmplitude: short.totalAmplitude }, { config }), 'totalAmplitude has 4'],
  [() => arse(short.magnitude, voice.magnitude), 'predicted has 4 frames, but original has 16'],
  [() => arse(voice.timbreMfcc, voice.magnitude), 'should have 513'],
  [() => arse(voice.magnitude, scaled(voice.magnitude, 0)), 'original is silent'],
  [() => mrse(voice.magnitude, voice.magnitude, { config: { sampleRate: RATE, mel: { bands: 13 } } }), 'needs 14'],
])('bad call %# names its cause', (call, words) => {
  expect(call).toThrow(words);
});
