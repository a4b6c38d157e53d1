import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { KERNELS, rowsOf } from '../../support/frames.js';
import { multiply, plainDct, plainFilters, range } from '../../support/plain-dsp.js';
import { babble, maxError, peak } from '../../support/signals.js';
import { mean } from '../../support/statistics.js';

const RATE = 16000;
const BASE = { stft: { fftSize: 512, hopSize: 160 }, mel: { bands: 23 } };
const SPEECH = babble(RATE, RATE);

function correlation(a: Float32Array, b: Float32Array) {
  const covariance = (x, y) => mean(range(x.length).map((at) => x[at] * y[at])) - mean(x) * mean(y);
  return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}

describe.each(KERNELS)('the %s kernel', (kernel) => {
  const run = (features, config, samples = SPEECH) =>
    analyze(samples, RATE, { features, config: { ...BASE, ...config }, kernel });

  test.each([
    [{ type: 'ln', floor: 1e-3 }, (x) => Math.log(Math.max(x, 1e-3))],
    [{ type: 'log10', gain: 0.25, bias: 1 }, (x) => (Math.log10(x) + 4) / 4],
    [{}, (x) => 10 * Math.log10(x)],
    [{ type: 'power' }, Math.cbrt],
    [{ type: 'power', exponent: 0.5, offset: 1 }, (x) => Math.sqrt(x + 1)],
  ])('compresses by %j', (compression, curve) => {
    const { mel, logMel } = run(['mel', 'logMel'], { compression });
    const expected = [...mel.data].map(curve);
    expect(maxError(logMel.data, expected)).toBeLessThan(1e-6 * peak(expected));
  });

  test('takes the log before the filters, as Logan does', () => {
    const mel = { bands: 23, minHz: 0, maxHz: 8000, scale: 'htk', triangles: 'hz', norm: 'none', exponent: 1 };
    const { magnitude, logMel } = run(['magnitude', 'logMel'], {
      mel,
      compression: { type: 'ln', beforeFilters: true },
    });
    const expected = multiply(plainFilters(mel, RATE, 512), rowsOf(magnitude)[20].map(Math.log));
    expect(maxError(rowsOf(logMel)[20], expected)).toBeLessThan(1e-6 * peak(expected));
  });

  test.each([
    {},
    { initial: 1, epsilon: 1e-6 },
    { initial: range(23), scale: 2 ** 31, gain: 0.8, bias: 10, power: 0.25 },
    { initial: 1e4, power: 0.3 },
    { initial: 0, bias: 0, power: 0.7 },
    { power: 0 },
    { maxBands: 3 },
  ])('PCEN follows its formula with %j', (options) => {
    const pcen = { smoothing: 0.04, gain: 0.98, bias: 2, power: 0.5, epsilon: 1e-12, scale: 1, ...options };
    const result = run(['mel', 'pcen'], { pcen });
    let smoother = pcen.initial;
    const expected = rowsOf(result.mel).flatMap((mel) => {
      const energy = [...mel].map((value) => value * pcen.scale);
      const tracked = energy.map((own, at) =>
        pcen.maxBands ? Math.max(...energy.slice(at ? at - 1 : 0, at + 2)) : own,
      );
      smoother = tracked.map((e, at) => (1 - pcen.smoothing) * (smoother?.[at] ?? smoother ?? e) + pcen.smoothing * e);
      const ratios = energy.map((e, at) => e / (pcen.epsilon + smoother[at]) ** pcen.gain);
      return ratios.map((g) => (pcen.power ? (g + pcen.bias) ** pcen.power - pcen.bias ** pcen.power : Math.log1p(g)));
    });
    expect(maxError(result.pcen.data, expected)).toBeLessThan(2e-5 * peak(expected));
  });

  test('the default PCEN shows nearly the same picture 30 dB down', () => {
    const picture = (gain) =>
      analyze(
        SPEECH.map((sample) => gain * sample),
        RATE,
        { features: ['pcen'], kernel },
      ).pcen.data;
    expect(correlation(picture(1), picture(10 ** -1.5))).toBeGreaterThan(0.95);
  });

  test('a basis takes the place of the cosines, and stored statistics apply to each column', () => {
    const basis = [range(23).map(() => 1), range(23)];
    const normalize = { mfcc: { mean: [1, 2], deviation: 4 } };
    const { logMel, mfcc } = run(['logMel', 'mfcc'], { mfcc: { basis }, normalize });
    const expected = multiply(basis, rowsOf(logMel)[9]).map((value, k) => (value - k - 1) / 4);
    expect(maxError(rowsOf(mfcc)[9], expected)).toBeLessThan(1e-6 * peak(expected));
  });

  test.each([
    { logMelRange: 30, mfccRange: 20 },
    { mfccRange: 25, relativeToMax: true },
  ])('whole-clip floors %j come before stored statistics, the DCT and the deltas', (wholeClip) => {
    const bands = run(['logMel'], {}).logMel;
    const top = Math.max(...bands.data);
    const floored = (row, dB = 1 / 0) =>
      [...row].map((x) => Math.max(x, top - dB) - (wholeClip.relativeToMax ? top : 0));
    const normalize = { logMel: { mean: -20, deviation: 10 } };
    const result = run(['logMel', 'mfcc', 'mfccDelta'], { wholeClip, normalize, delta: { width: 3 } });
    const logMel = floored(bands.data, wholeClip.logMelRange).map((x) => (x + 20) / 10);
    expect(maxError(result.logMel.data, logMel)).toBeLessThan(1e-5);
    const mfcc = rowsOf(bands).map((row) => plainDct(floored(row, wholeClip.mfccRange), 20));
    expect(maxError(result.mfcc.data, mfcc.flat())).toBeLessThan(1e-3);
    const slope = mfcc[41].map((value, k) => (value - mfcc[39][k]) / 2);
    expect(maxError(rowsOf(result.mfccDelta)[40], slope)).toBeLessThan(1e-3);
  });

  test('relative to its maximum, silence has a cepstrum of exactly the stored shift, beside its energy', () => {
    const config = {
      mel: { bands: 175 },
      stft: { fftSize: 4096 },
      mfcc: { count: 3, scaling: 'none' },
      normalize: { mfcc: { mean: [8, 4, 2], deviation: 2 } },
      wholeClip: { relativeToMax: true },
    };
    const silence = new Float32Array(RATE);
    expect([...rowsOf(run(['mfcc'], config, silence).mfcc)[0]]).toEqual([-4, -2, -1]);

    const withEnergy = { ...config, logEnergy: { inMfcc: true } };
    const [energy] = run(['mfcc'], { ...withEnergy, wholeClip: {} }, silence).mfcc.data;
    expect([...rowsOf(run(['mfcc'], withEnergy, silence).mfcc)[0]]).toEqual([energy, -2, -1]);
  });

  test('whole-clip normalisation leaves each column with mean 0 and sample variance 1', () => {
    const rows = rowsOf(run(['logMel'], { wholeClip: { normalize: 'columns', deviationOffset: 0 } }).logMel);
    for (const band of range(23)) {
      expect(rows.reduce((sum, row) => sum + row[band], 0)).toBeCloseTo(0, 4);
      expect(rows.reduce((sum, row) => sum + row[band] ** 2, 0)).toBeCloseTo(rows.length - 1, 3);
    }
  });

  // A signal that is c·e^(t²) in every frame t has the log power 2t² + const: slope 4t, curvature 4.
  test.each(['savitzkyGolay', 'regression'])('%s deltas are the derivatives of a parabola', (method) => {
    const samples = Float32Array.from(range(30 * 16), (at) => Math.exp((at >> 4) ** 2 / 100) * Math.sin(at % 16));
    const stft = { fftSize: 16, hopSize: 16, center: false };
    const config = { stft, mel: { bands: 1 }, compression: { type: 'ln', gain: 100 }, delta: { width: 5, method } };
    const { logMelDelta, logMelDelta2 } = run(['logMelDelta', 'logMelDelta2'], config, samples);
    const inner = range(22).map((at) => at + 4);
    for (const t of inner)
      expect([logMelDelta.data[t], logMelDelta2.data[t]]).toEqual([4 * t, 4].map((x) => expect.closeTo(x, 2)));
  });
});
