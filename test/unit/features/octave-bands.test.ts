import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { extractAll, KERNELS, rowsOf } from '../../support/frames.js';
import { maxError, noise, tone } from '../../support/signals.js';

const decibels = (power) => 10 * Math.log10(power);

function run(samples, rate, octaveBands = {}, { stft = {}, kernel = undefined } = {}) {
  const config = { octaveBands, stft: { center: false, ...stft } };
  const { info, times, ...result } = analyze(samples, rate, { features: ['octaveBands'], config, kernel });
  const { frequencies, lag } = info.features.octaveBands;
  const bandAt = (hz) => frequencies.findIndex((centre) => Math.abs(centre / hz - 1) < 0.015);
  const rows = rowsOf(result.octaveBands);
  return { rows, last: rows.at(-1), times, frequencies, lag, bandAt };
}

test('the bands are the standard ones', () => {
  const centres = (rate, options?) => [...run(new Float32Array(4096), rate, options).frequencies];
  expect(centres(48000, { bandsPerOctave: 1 }).map(Math.round)).toEqual([
    32, 63, 126, 251, 501, 1000, 1995, 3981, 7943, 15849,
  ]);
  expect(centres(48000, { bandsPerOctave: 2, minHz: 800, maxHz: 1100 }).map(Math.round)).toEqual([841, 1189]);
  expect(centres(44100)).toEqual(centres(192000));
  expect(centres(44100)).toHaveLength(29);
  expect(centres(44100, { minHz: 20, maxHz: 20000 })).toHaveLength(31);
  expect(centres(16000).at(-1)).toBeCloseTo(6310, -1);
});

describe.each(KERNELS)('the %s kernel', (kernel) => {
  test.each([
    [44100, 256],
    [48000, 16384],
    [96000, 2048],
    [192000, 512],
  ])('a sine reads its level in dB of full scale at %i Hz with an FFT of %i', (rate, fftSize) => {
    const levels = { 25.119: -6, 398.11: -40, 15849: -12 };
    const tones = Object.entries(levels).map(([hz, level]) => tone(+hz, rate, 1.5 * rate, 10 ** (level / 20)));
    const samples = tones[0].map((sample, at) => sample + tones[1][at] + tones[2][at]);
    const { last, bandAt } = run(samples, rate, {}, { stft: { fftSize }, kernel });
    for (const [hz, level] of Object.entries(levels)) expect(Math.abs(last[bandAt(+hz)] - level)).toBeLessThan(0.15);
  });

  test('gives the same bits however the input is cut', () => {
    const options = { inputRate: 16000, features: ['octaveBands'], config: { stft: { hopSize: 100 } }, kernel };
    const samples = noise(30000);
    expect(extractAll(options, samples, [1, 128, 7, 5000])).toEqual(extractAll(options, samples));
  });
});

test.each([1, 3, 12, 24])("with %i bands to the octave, a sine's neighbours follow Butterworth's curve", (count) => {
  const options = { bandsPerOctave: count, minHz: 200, maxHz: 600 };
  const { last, frequencies } = run(tone(345, 48000, 120000, 1), 48000, options);
  const edge = 10 ** (0.15 / count);
  const expected = frequencies.map((hz) => -decibels(1 + ((345 / hz - hz / 345) / (edge - 1 / edge)) ** 6));
  // The curve is an analogue filter's. The bilinear transform bends the skirts by up to a tenth of their depth.
  for (const [band, level] of expected.entries()) {
    if (level > -40) expect(Math.abs(last[band] - level)).toBeLessThan(0.15 - level / 10);
  }
});

test('halving the rate folds no high tone into the low bands', () => {
  for (const hz of [5900, 11900, 23900]) {
    const { last, bandAt } = run(tone(hz, 48000, 48000, 1), 48000, { releaseSeconds: 0, maxHz: 400 });
    expect(last[bandAt(100)]).toBeLessThan(-90);
  }
});

test('white noise reads its power in each band', () => {
  const { rows, frequencies } = run(noise(4 * 16000), 16000, { minHz: 1000, attackSeconds: 0, releaseSeconds: 0 });
  for (const [band, hz] of frequencies.entries()) {
    const power = rows.reduce((sum, row) => sum + 10 ** (row[band] / 10), 0) / rows.length;
    // The noise's power is 1/12, over 8 kHz, and a full-scale sine's is ½. The filter passes π/3 of its width.
    const width = hz * (10 ** 0.05 - 10 ** -0.05);
    expect(Math.abs(decibels(power) - decibels((width * (Math.PI / 3)) / 8000 / 6))).toBeLessThan(0.4);
  }
});

test('A-weighting follows the table of IEC 61672', () => {
  const samples = noise(48000);
  const [plain, weighted] = [run(samples, 48000), run(samples, 48000, { weighting: 'A' })];
  for (const [hz, gain] of Object.entries({ 31.5: -39.4, 100: -19.1, 1000: 0, 2500: 1.3, 16000: -6.6 })) {
    const band = plain.bandAt(+hz);
    expect(weighted.last[band] - plain.last[band]).toBeCloseTo(gain, 1);
  }
});

test.each([64, 400])('attack and release are time constants of the power, with a hop of %i', (hopSize) => {
  const samples = new Float32Array(32000);
  samples.set(tone(3981, 16000, 16000, 1));
  const options = { minHz: 4000, maxHz: 4000, attackSeconds: 0.2, releaseSeconds: 0.1 };
  const { rows } = run(samples, 16000, options, {
    stft: { fftSize: 512, windowSize: hopSize, hopSize, placement: 'start' },
  });
  const levelAt = (seconds) => rows[Math.round((seconds * 16000) / hopSize) - 1][0];
  expect(levelAt(0.2)).toBeCloseTo(decibels(1 - Math.exp(-1)), 1);
  expect(levelAt(1.2) - levelAt(1.7)).toBeCloseTo(decibels(Math.exp(5)), 1);
});

test('the lowest band is half way up, in amplitude, after about the lag', () => {
  const { rows, times, lag } = run(
    tone(25.119, 16000, 16000, 1),
    16000,
    { attackSeconds: 0 },
    { stft: { fftSize: 256 } },
  );
  expect(Math.abs(times[rows.findIndex((row) => row[0] > -6)] - lag)).toBeLessThan(0.02);
});

test('silence is −120 dB, also after sound and under a constant offset', () => {
  const samples = new Float32Array(5 * 16000).fill(0.001);
  samples.set(noise(1000));
  expect(maxError(run(samples, 16000).last, new Array(25).fill(-120))).toBeLessThan(1e-3);
});

test.each([
  [{ maxHz: 12000 }, 'the highest band is at 6310 Hz'],
  [{ minHz: 9000 }, 'octaveBands.minHz is 9000'],
  [{ minHz: 500, maxHz: 100 }, 'is above octaveBands.maxHz'],
  [{ bandsPerOctave: 1 / 3 }, 'a whole number from 1 to 24'],
])('refuses %j', (options, message) => {
  expect(() => run(new Float32Array(1), 16000, options)).toThrow(message);
});
