import { describe, expect, test } from 'vitest';
import { griffinLim, melToAudio, melToMagnitude, mfccToAudio, mfccToMel } from '../../../../src/extras/invert/index.js';
import { createBandSolver } from '../../../../src/extras/invert/nnls.js';
import { analyze } from '../../../../src/index.js';
import { rowsOf } from '../../../support/frames.js';
import { multiply, plainFilters, range } from '../../../support/plain-dsp.js';
import { babble, maxError, noise, peak, tone } from '../../../support/signals.js';

const RATE = 16000;
const VOICE = babble(RATE, 8000);
const BASE = { sampleRate: RATE, stft: { fftSize: 512, hopSize: 128 }, mel: { bands: 40 } };

const featureOf = (name, config, samples = VOICE) => analyze(samples, RATE, { features: [name], config })[name];
const energyOf = (values) => values.reduce((sum, value) => sum + value ** 2, 0);
const decibels = (ratio) => 10 * Math.log10(ratio);
/** The energy of the difference, relative to that of `expected`. */
const errorDb = (actual, expected) =>
  decibels(energyOf(expected.map((value, at) => value - actual[at])) / energyOf(expected));
const withBase = (change) => ({
  ...BASE,
  ...change,
  stft: { ...BASE.stft, ...change.stft },
  mel: { ...BASE.mel, ...change.mel },
});

describe('non-negative least squares', () => {
  test('gives a spectrum that the filters take back to the bands', () => {
    const filters = plainFilters(
      { bands: 40, minHz: 0, maxHz: 8000, scale: 'slaney', triangles: 'hz', norm: 'area' },
      RATE,
      512,
    );
    const mel = featureOf('mel', BASE);
    const magnitude = melToMagnitude(mel, { config: BASE });
    expect(magnitude.shape).toEqual([mel.shape[0], 257]);
    const refiltered = rowsOf(magnitude).flatMap((row) =>
      multiply(
        filters,
        [...row].map((value) => value ** 2),
      ),
    );
    expect(errorDb(refiltered, mel.data)).toBeLessThan(-40);
  });

  test('finds a flat spectrum again', () => {
    const impulse = new Float32Array(512).fill(0.25, 256, 257);
    const config = withBase({ stft: { center: false } });
    const { data } = melToMagnitude(featureOf('mel', config, impulse), { config });
    expect(maxError(data.subarray(1, 256), new Float32Array(255).fill(0.25))).toBeLessThan(1e-6);
  });

  test('holds a bin at zero where plain least squares would make it negative', () => {
    // x₀ = 4 and (x₀ + x₁)/2 = 1 need x₁ = −2. At x₁ = 0, (x₀ − 4)²/4 + (x₀/2 − 1)² is least at x₀ = 3.
    const filters = [
      { first: 0, weights: [1] },
      { first: 0, weights: [0.5, 0.5] },
    ];
    const spectrum = new Float32Array(2);
    createBandSolver(filters, 2)(Float32Array.of(4, 1), spectrum);
    expect(maxError(spectrum, [3, 0])).toBeLessThan(1e-4);
  });
});

describe('Griffin-Lim', () => {
  const magnitude = featureOf('magnitude', BASE);
  const convergence = (options) =>
    errorDb(featureOf('magnitude', BASE, griffinLim(magnitude, { config: BASE, ...options })).data, magnitude.data);

  test('improves with every iteration, and faster with momentum', () => {
    const plain = [0, 1, 2, 4, 8, 32].map((iterations) => convergence({ iterations, momentum: 0 }));
    expect(plain).toEqual(plain.toSorted((a, b) => b - a));
    expect(convergence({})).toBeLessThan(Math.min(-20, plain.at(-1) - 3));
  });

  test('depends on the seed alone', () => {
    const run = (seed) => griffinLim(magnitude, { config: BASE, iterations: 2, seed });
    expect(maxError(run(7), run(7))).toBe(0);
    expect(maxError(run(7), run(8))).toBeGreaterThan(0.01);
  });

  test('makes no click at the ends of uncentred frames', () => {
    const config = withBase({ stft: { center: false } });
    const samples = melToAudio(featureOf('mel', config, tone(1000, RATE, 4096)), { config });
    expect(peak(samples)).toBeLessThanOrEqual(peak(samples.subarray(256, -256)));
  });

  test('takes stft.magnitudeOffset away', () => {
    const config = withBase({ stft: { magnitudeOffset: 0.25 } });
    expect(peak(griffinLim(featureOf('magnitude', config, new Float32Array(2000)), { config }))).toBeLessThan(1e-4);
  });
});

describe('melToAudio', () => {
  test.each([
    ['nothing special', {}],
    ['an input scale', { input: { scale: 32768 } }],
    ['pre-emphasis', { input: { preEmphasis: 0.97 } }],
    ['pre-emphasis in the frame', { stft: { preEmphasis: 0.97, removeDc: true, window: 'povey' } }],
    ['a spectrum scale', { stft: { scale: 'window' } }],
    ['a short window', { stft: { windowSize: 400, placement: 'start' } }],
    ['an odd FFT', { stft: { fftSize: 405 } }],
    ['uneven padding', { padding: { mode: 'reflect', before: 700, after: 30, silence: 900 } }],
    ['magnitude filters', { mel: { exponent: 1, norm: 'none', scale: 'htk' } }],
  ])('undoes %s', (_, change) => {
    const config = withBase(change);
    const samples = melToAudio(featureOf('mel', config), { config, length: VOICE.length });
    expect(samples.length).toBe(VOICE.length);
    // Judged by a front end with none of these steps, so that one left in would show.
    const judge = withBase({ mel: change.mel });
    const { exponent = 2 } = judge.mel;
    const loudness = (signal) => featureOf('mel', judge, signal).data.map((band) => band ** (1 / exponent));
    expect(errorDb(loudness(samples), loudness(VOICE))).toBeLessThan(-15);
  });

  test.each([
    ['decibels', {}],
    ['an offset', { compression: { type: 'ln', offset: 1e-3 } }],
    ['a gain and a bias', { compression: { type: 'log10', gain: 0.25, bias: 1 } }],
    ['a root', { compression: { type: 'power', exponent: 0.3, gain: 2, bias: -1 } }],
    ['an energy column first', { logEnergy: { inLogMel: 'first' } }],
    ['statistics', { logEnergy: { inLogMel: 'last' }, normalize: { logMel: { mean: range(41), deviation: 7 } } }],
  ])('reads logMel with %s as it reads mel', (_, change) => {
    const config = withBase(change);
    const expected = melToMagnitude(featureOf('mel', config), { config }).data;
    const actual = melToMagnitude(featureOf('logMel', config), { config, feature: 'logMel' }).data;
    expect(errorDb(actual, expected)).toBeLessThan(-80);
  });

  test('undoes a compression that came before the filters', () => {
    const impulse = new Float32Array(512).fill(0.25, 256, 257);
    const config = withBase({ stft: { center: false }, compression: { beforeFilters: true } });
    const { data } = melToMagnitude(featureOf('logMel', config, impulse), { config, feature: 'logMel' });
    expect(maxError(data.subarray(1, 256), new Float32Array(255).fill(0.25))).toBeLessThan(1e-5);
  });

  test('gives silence for silence, and nothing for nothing', () => {
    const silence = melToAudio(featureOf('mel', BASE, new Float32Array(1280)), { config: BASE });
    expect(silence).toEqual(new Float32Array(1280));
    expect(melToAudio(featureOf('mel', BASE, new Float32Array(0)), { config: BASE })).toHaveLength(0);
  });

  test('takes the rate as an option when the config has none', () => {
    const samples = melToAudio(featureOf('mel', undefined, tone(440, RATE, 8192)), { sampleRate: RATE });
    const row = rowsOf(featureOf('magnitude', undefined, samples))[8];
    expect(Math.abs((row.indexOf(peak(row)) * RATE) / 2048 - 440)).toBeLessThan(12);
  });
});

describe('MFCCs', () => {
  const basis = range(40).map((row) => [...noise(40, row + 1)]);

  test.each([
    ['plain cosines', {}],
    ['a lifter', { mfcc: { lifter: 22, lifterOffset: 1 } }],
    ['c0 last, scaled as in HTK', { mfcc: { c0: 'last', scaling: 'htk', lifter: 22 } }],
    [
      'statistics',
      { mfcc: { scaling: 'none' }, normalize: { mfcc: { mean: -3, deviation: range(40).map((k) => k + 1) } } },
    ],
    ['a basis that is not orthogonal', { mfcc: { basis } }],
  ])('as many as bands give mel back, with %s', (_, change) => {
    const config = withBase({ ...change, mfcc: { ...change.mfcc, count: 40 } });
    const actual = mfccToMel(featureOf('mfcc', config), { config }).data.map(decibels);
    expect(maxError(actual, featureOf('logMel', BASE).data)).toBeLessThan(0.01);
  });

  test('of a louder sound give the same shape, from a short basis too', () => {
    const config = withBase({ mfcc: { basis: basis.slice(0, 8).map((row) => row.map((weight) => weight + 0.2)) } });
    const bandsAt = (scale) =>
      mfccToMel(featureOf('mfcc', config, noise(2000, 1, scale)), { config }).data.map(decibels);
    expect(
      maxError(
        bandsAt(1),
        bandsAt(0.1).map((value) => value + 20),
      ),
    ).toBeLessThan(0.01);
  });

  test.each([
    ['frame', 'first', 2],
    ['windowed', 'last', 1],
    ['spectrum', 'first', 2],
  ])('take their level from the energy of the %s, standing %s', (of, c0, exponent) => {
    const config = withBase({
      stft: { preEmphasis: 0.9, scale: 0.3 },
      mel: { exponent },
      compression: { type: 'log10', gain: 3, bias: 2 },
      mfcc: { count: 40, c0 },
      logEnergy: { of, inMfcc: true },
    });
    const hiss = noise(8000);
    const actual = mfccToMel(featureOf('mfcc', config, hiss), { config }).data;
    // A spectrum that is smooth within each band has π/4 of the power of noise with the same mean magnitude.
    const expectedDb = exponent === 1 ? decibels(4 / Math.PI) : 0;
    const levelDb = decibels(energyOf(actual) / energyOf(featureOf('mel', config, hiss).data)) / exponent;
    expect(Math.abs(levelDb - expectedDb)).toBeLessThan(0.5);
  });

  test('13 of them give audio with the same 13', () => {
    const config = withBase({ mfcc: { count: 13 } });
    const shapeOf = ({ data }) => data.filter((_, at) => at % 13 > 0);
    const mfcc = featureOf('mfcc', config);
    const again = featureOf('mfcc', config, mfccToAudio(mfcc, { config }));
    expect(errorDb(shapeOf(again), shapeOf(mfcc))).toBeLessThan(-15);
    expect(errorDb(again.data, mfcc.data)).toBeLessThan(-25);
  });
});

describe('errors', () => {
  const failure = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });

  test.each([
    ['logMel', { wholeClip: { normalize: 'columns' } }, 'wholeClip.normalize'],
    ['mfcc', { wholeClip: { normalize: 'columnMeans' } }, 'wholeClip.normalize'],
    ['logMel', { wholeClip: { relativeToMax: true } }, 'relativeToMax'],
    ['mel', { stft: { hopSize: 512 } }, 'leave gaps'],
    ['mel', { stft: { hopSize: 600, window: 'rectangular' } }, 'leave gaps'],
    ['mel', { mel: { minHz: 1, maxHz: 20 } }, 'No mel band'],
    ['mfcc', { mfcc: { basis: [range(40).map((band) => band - 19.5)] } }, 'follows the level'],
    ['mfcc', { compression: { type: 'power' }, logEnergy: { inMfcc: true } }, 'logEnergy.inMfcc'],
  ])('%s under config %# is not invertible', (feature, change, words) => {
    const config = withBase(change);
    const matrix = featureOf(feature, config);
    const invert = () =>
      feature === 'mfcc' ? mfccToAudio(matrix, { config }) : melToAudio(matrix, { config, feature });
    expect(invert).toThrow(failure('not-invertible', words));
  });

  const mel = featureOf('mel', BASE);
  const changed = (value) => ({ ...mel, data: mel.data.with(85, value) });

  test.each([
    [mel.data, {}, 'invalid-input', 'from analyze'],
    [undefined, {}, 'invalid-input', 'from analyze'],
    [{ ...mel, shape: mel.shape.toReversed() }, {}, 'invalid-input', 'Put the frames first'],
    [{ ...mel, shape: [3, 40] }, {}, 'invalid-input', 'needs 120'],
    [mel, { config: { sampleRate: RATE } }, 'invalid-input', 'should have 128'],
    [changed(Number.NaN), {}, 'invalid-input', 'NaN in frame 2'],
    [featureOf('logMel', BASE), {}, 'invalid-input', "feature: 'logMel'"],
    [changed(1000), { feature: 'logMel' }, 'invalid-input', 'overflow'],
    [mel, { config: { ...BASE, sampleRate: undefined } }, 'invalid-option', 'Pass sampleRate'],
    [mel, { sampleRate: 44100 }, 'invalid-option', 'resampled the audio to 16000'],
    [mel, { iteration: 3 }, 'invalid-option', 'Did you mean iterations?'],
    [mel, { iterations: -1 }, 'invalid-option', 'iterations is -1'],
    [mel, { length: 24000 }, 'invalid-option', 'gives 188 frames, not 63'],
  ])('bad call %# names its cause', (matrix, options, code, words) => {
    expect(() => melToAudio(matrix, { config: BASE, ...options })).toThrow(failure(code, words));
  });
});
