import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { errorsAgainst } from '../../reference/music/agreement.js';
import golden from '../../reference/music/golden.json' with { type: 'json' };
import { goldenClips, hzOf } from '../../reference/music/synthesis.js';
import { KERNELS, rowsOf } from '../../support/frames.js';
import { multiply, plainDct, plainFilters, plainPower, plainWindow, range } from '../../support/plain-dsp.js';
import { babble, maxError, noise, peak, tone } from '../../support/signals.js';
import { sum } from '../../support/statistics.js';

const ZERO_ON_SILENCE = `waveform complexSpectrum energy zeroCrossingRate spectralCentroid spectralSpread
  spectralSkewness spectralKurtosis spectralSlope spectralRolloff spectralCrest spectralFlux loudness specificLoudness
  perceptualSharpness perceptualSpread chroma onsetStrength onset pitch pitchConfidence note`.split(/\s+/);
const ALL = [...ZERO_ON_SILENCE, 'spectralFlatness', 'totalAmplitude', 'timbreMfcc'];

const clips = goldenClips();

describe.each(KERNELS)('the %s kernel', (kernel) => {
  const run = (samples, rate, features, config?) => analyze(samples, rate, { features, config, kernel });

  test.each(['librosa', 'meyda'] as const)('agrees with %s', (reference) => {
    for (const [index, clip] of clips[reference].entries()) {
      for (const [name, error] of errorsAgainst(reference, golden[reference][index], clip, kernel)) {
        expect(error, name).toBeLessThan(1e-4);
      }
    }
  });

  test('gives the shape of a spectrum of two lines', () => {
    // Of 33 bins, 250 Hz apart, bin 4 holds 24 and bin 20 holds 8: a Bernoulli distribution with p = 1/4.
    const high = tone(5000, 16000, 64, 0.25);
    const samples = tone(1000, 16000, 64, 0.75).map((low, at) => low + high[at]);
    const stft = { fftSize: 64, window: 'rectangular', center: false };
    const result = run(samples, 16000, ALL, { stft });
    const variance = 3 / 16;
    const expected = {
      energy: 32 * (0.75 ** 2 + 0.25 ** 2),
      totalAmplitude: 32,
      spectralCentroid: 2000,
      spectralSpread: 4000 * Math.sqrt(variance),
      spectralSkewness: 0.5 / Math.sqrt(variance),
      spectralKurtosis: 1 / variance - 3,
      spectralSlope: (2000 - 4000) / (250 ** 2 * ((33 * (33 ** 2 - 1)) / 12)),
      spectralRolloff: 5000,
      spectralCrest: 24 / Math.sqrt((24 ** 2 + 8 ** 2) / 33),
    };
    for (const [name, value] of Object.entries(expected)) expect(result[name].data[0] / value, name).toBeCloseTo(1, 4);
    const lower = run(samples, 16000, ['spectralRolloff'], { stft, rolloff: { fraction: 0.7 } });
    expect(lower.spectralRolloff.data[0]).toBe(1000);
  });

  test.each([64, 75])('gives the samples and the complex spectrum of an impulse at size %i', (fftSize) => {
    const samples = new Float32Array(fftSize).fill(1, 3, 4);
    const result = run(samples, 8000, ALL, { stft: { fftSize, window: 'rectangular', center: false } });
    const angles = range((fftSize >> 1) + 1).map((bin) => (-2 * Math.PI * 3 * bin) / fftSize);
    expect(result.waveform.data).toEqual(samples);
    expect(maxError(result.complexSpectrum.data, [...angles.map(Math.cos), ...angles.map(Math.sin)])).toBeLessThan(
      1e-6,
    );
    expect(result.spectralFlatness.data[0]).toBeCloseTo(1, 5);
    expect(result.spectralCrest.data[0]).toBeCloseTo(1, 5);
  });

  test('counts only rising bins in the flux', () => {
    const parts = [tone(1000, 16000, 64, 0.5), tone(1000, 16000, 64, 0.75), tone(2000, 16000, 64, 0.125), []];
    const samples = new Float32Array(256);
    for (const [frame, part] of parts.entries()) samples.set(part, 64 * frame);
    const stft = { fftSize: 64, hopSize: 64, window: 'rectangular', center: false };
    expect(maxError(run(samples, 16000, ['spectralFlux'], { stft }).spectralFlux.data, [16, 8, 4, 0])).toBeLessThan(
      1e-4,
    );
  });

  test('weighs the Bark bands into sharpness, and says where they lie', () => {
    const clip = clips.meyda[0];
    const stft = { fftSize: clip.fftSize, hopSize: clip.hopSize, center: false, symmetric: true };
    const { perceptualSharpness, info } = run(clip.samples, clip.rate, ALL, { stft });
    const expected = golden.meyda[0].loudness.map((total, frame) => {
      const bands = golden.meyda[0].specificLoudness.slice(24 * frame, 24 * frame + 24);
      const weighted = bands.map((value, at) => value * (at + 1) * (at < 15 ? 1 : 0.066 * Math.exp(0.171 * (at + 1))));
      return (0.11 * sum(weighted)) / total;
    });
    expect(maxError(perceptualSharpness.data, expected)).toBeLessThan(1e-4);
    for (const [band, hz] of info.features.specificLoudness.frequencies.entries()) {
      const row = rowsOf(run(tone(hz, clip.rate, 2048), clip.rate, ['specificLoudness']).specificLoudness)[2];
      expect(row.indexOf(peak(row))).toBe(band);
    }
  });

  test.each([440, 415])('puts each note in its own chroma bin when A is %i Hz', (tuningHz) => {
    for (const pitchClass of range(12)) {
      const samples = tone((hzOf(72 + pitchClass) * tuningHz) / 440, 22050, 2048);
      expect(rowsOf(run(samples, 22050, ['chroma'], { tuningHz }).chroma)[2].indexOf(1)).toBe(pitchClass);
    }
  });

  test.each([2, 1])("follows Kawaguchi and Kitamura's equations with mel.exponent %i", (exponent) => {
    const samples = babble(16000, 2048).subarray(1024);
    const mel = { bands: 64, minHz: 0, maxHz: 8000, scale: 'htk', triangles: 'hz', norm: 'none' };
    const config = {
      stft: { fftSize: 1024, center: false },
      mel: { ...mel, exponent },
      mfcc: { count: 64, lifter: 22 },
    };
    const { totalAmplitude, timbreMfcc } = run(samples, 16000, ['totalAmplitude', 'timbreMfcc'], config);

    const windowed = plainWindow({ window: 'hann', windowSize: 1024 }).map((weight, at) => weight * samples[at]);
    const amplitudes = plainPower(windowed, 1024).map(Math.sqrt);
    const total = sum(amplitudes.map((amplitude) => amplitude + 2e-7));
    const shares = amplitudes.map((amplitude) => (amplitude / total) ** exponent);
    const decibels = multiply(plainFilters(mel, 16000, 1024), shares).map((band) => 10 * Math.log10(band));
    expect(totalAmplitude.data[0] / total).toBeCloseTo(1, 5);
    expect(maxError(timbreMfcc.data, plainDct(decibels, 64, 22))).toBeLessThan(2e-3);
  });

  test.each([
    {},
    { stft: { magnitudeOffset: 1e-9 }, mel: { exponent: 1 }, compression: { type: 'ln', floor: 1e-5 } },
    { compression: { type: 'power', beforeFilters: true }, logEnergy: { inMfcc: true } },
  ])('gives the same timbre at any volume with %j', (config) => {
    const samples = babble(16000, 6000);
    const timbreAt = (gain) => {
      const scaled = samples.map((sample) => gain * sample);
      return run(scaled, 16000, ['timbreMfcc'], config).timbreMfcc.data;
    };
    const expected = timbreAt(1);
    for (const gain of [1e-5, 0.03, 32768])
      expect(maxError(timbreAt(gain), expected) / peak(expected)).toBeLessThan(1e-5);
  });

  test('gives the documented values on silence', () => {
    const result = run(new Float32Array(3000), 48000, [...ALL, 'mfcc']);
    for (const name of ZERO_ON_SILENCE) expect(peak(result[name].data), name).toBe(0);
    expect(result.spectralFlatness.data[0]).toBeCloseTo(1, 5);
    expect(result.totalAmplitude.data[0]).toBeCloseTo(1025 * 2e-7, 9);
    expect(result.timbreMfcc.data).toEqual(result.mfcc.data);
  });

  test('gives each feature alone what it gives among the others', () => {
    const samples = babble(16000, 3000);
    const config = { stft: { fftSize: 400, windowSize: 333, placement: 'start' } };
    const together = run(samples, 16000, ALL, config);
    for (const name of ALL) expect(run(samples, 16000, [name], config)[name], name).toEqual(together[name]);
  });

  test('stays finite at the ends of every range', () => {
    const sizes = fc.constantFrom([16, 1], [16, 2], [17, 17], [31, 5], [64, 64], [331, 200], [1000, 1000]);
    const signals = fc.constantFrom(
      () => 1,
      (at) => (-1) ** at,
      (at) => +(at % 97 === 0),
      (at) => Math.sin(at),
    );
    const stft = fc.record({
      window: fc.constantFrom('hann', 'rectangular', 'gaussian'),
      placement: fc.constantFrom('center', 'start'),
      hopSize: fc.constantFrom(37, 300),
      scale: fc.constantFrom(1e-9, 1, 'window'),
    });
    const amplitudes = fc.constantFrom(1e-11, 1, 9e11);
    const rates = fc.constantFrom(8000, 44100, 192000);
    const property = fc.property(sizes, stft, signals, amplitudes, rates, (size, stft, signal, amplitude, rate) => {
      const samples = noise(1200, 1, amplitude).map((hiss, at) => (at < 1100 ? amplitude * signal(at) : hiss));
      const result = run(samples, rate, ALL, { stft: { ...stft, fftSize: size[0], windowSize: size[1] } });
      for (const name of ALL) expect(result[name].data.every(Number.isFinite), name).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});
