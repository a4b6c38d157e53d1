import { describe, expect, test } from 'vitest';
import { arse, timbreToMagnitude } from '../../../../src/extras/invert/index.js';
import {
  decodeTimbre,
  encodeTimbre,
  fitTimbreDecoder,
  mixTimbres,
  renderTimbre,
  timbreConfig,
} from '../../../../src/extras/timbre/index.js';
import { analyze } from '../../../../src/index.js';
import { amplitudeAt, hzOf, mellow, play, RATE, sawtooth, square } from '../../../support/notes.js';
import { randomValues } from '../nn/gradients.js';
import { analyse, refusal } from './helpers.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('decodeTimbre', () => {
  const samples = play(sawtooth, 60);
  const analysis = analyse(samples);

  test.each([
    [sawtooth, 48],
    [square, 61],
    [mellow, 83],
  ])('is 7 dB nearer than timbreToMagnitude to %o at note %i', (timbre, note) => {
    const played = analyse(play(timbre, note));
    const baseline = arse(timbreToMagnitude(played, { config: timbreConfig }), played.magnitude);
    expect(arse(decodeTimbre(played, { note }), played.magnitude)).toBeLessThan(baseline - 7);
  });

  test('is nearer than the untrained comb to a note that is out of tune', async () => {
    const comb = await fitTimbreDecoder([{ samples, note: 60 }], { inputRate: RATE, steps: 1, learningRate: 1e-9 });
    const played = analyse(play(sawtooth, 60.2));
    const errorOf = (decoder) => arse(decodeTimbre(played, { note: 60, decoder }), played.magnitude);
    expect(errorOf(undefined)).toBeLessThan(errorOf(comb) - 1);
  });

  test("keeps each frame's volume, at any level", () => {
    const loud = decodeTimbre(analysis, { note: 60 });
    expect(loud.shape).toEqual(analysis.magnitude.shape);
    for (const [frame, total] of analysis.totalAmplitude.data.entries()) {
      expect(sum(loud.data.subarray(513 * frame, 513 * (frame + 1))) / total).toBeCloseTo(1, 3);
    }
    const quiet = decodeTimbre(analyse(samples.map((sample) => sample / 128)), { note: 60 });
    expect(arse({ ...quiet, data: quiet.data.map((value) => 128 * value) }, loud)).toBeLessThan(-60);
  });

  test('gives silence for silence, and no frames for none', () => {
    expect(sum(decodeTimbre(analyse(new Float32Array(4000)), { note: 60 }).data)).toBe(0);
    expect(decodeTimbre(analyse(new Float32Array(0)), { note: 60 }).shape).toEqual([0, 513]);
  });

  test('refuses a missing or untrained note, and the features of another config', () => {
    const decode = (config) => () => decodeTimbre(analyse(samples, { ...timbreConfig, ...config }), { note: 60 });
    expect(() => decodeTimbre(analysis, {})).toThrow(refusal('invalid-option', 'note, a MIDI number, is undefined'));
    expect(() => decodeTimbre(analysis, { note: 440 })).toThrow(refusal('invalid-option', 'MIDI number'));
    expect(() => decodeTimbre(analysis, { note: 96 })).toThrow(refusal('invalid-option', 'notes 36 to 84'));
    expect(decode({ mfcc: { count: 13 } })).toThrow(refusal('invalid-input', 'should have 64'));
    expect(decode({ sampleRate: 22050 })).toThrow(refusal('invalid-input', 'needs 16000 Hz'));
    const huge = { ...analysis.timbreMfcc, data: analysis.timbreMfcc.data.map(() => 3e38) };
    expect(() => decodeTimbre({ ...analysis, timbreMfcc: huge }, { note: 60 })).toThrow('overflow');
    const other = analyze(samples, RATE, { features: ['mfcc'], config: timbreConfig });
    expect(() => decodeTimbre(other, { note: 60 })).toThrow(refusal('invalid-input', 'timbreMfcc is undefined'));
  });
});

describe('conversion', () => {
  const bright = encodeTimbre(play(sawtooth, 55), RATE);
  const hollow = encodeTimbre(play(square, 57), RATE);
  const secondHarmonic = ({ samples }, note) => amplitudeAt(samples, 2 * hzOf(note)) / amplitudeAt(samples, hzOf(note));

  test.each([36, 57.3, 84])('measures note %d, at any input rate', (note) => {
    expect(encodeTimbre(play(mellow, note, 0.5, 44100), 44100).note).toBeCloseTo(note, 1);
  });

  test.each([48, 62.5, 67])('plays note %d as a steady tone, with nothing left of the old pitch', (note) => {
    const { samples, sampleRate, magnitude } = renderTimbre(bright, { note });
    expect(sampleRate).toBe(RATE);
    expect(amplitudeAt(samples, hzOf(note))).toBeGreaterThan(0.15);
    expect(amplitudeAt(samples, hzOf(55))).toBeLessThan(0.01);
    expect(arse(analyse(samples).magnitude, magnitude)).toBeLessThan(-15);
  });

  test('a code that is loud in its first and last frame starts and ends without a click', () => {
    const code = encodeTimbre(play(mellow, 57, 1), RATE);
    const middle = ({ data, shape: [, width] }) => ({ data: data.slice(8 * width, 24 * width), shape: [16, width] });
    const held = { ...code, latent: middle(code.latent), totalAmplitude: middle(code.totalAmplitude) };
    const { samples } = renderTimbre(held, { note: 60 });
    const largestStep = (part) => Math.max(...part.slice(1).map((sample, at) => Math.abs(sample - part[at])));
    expect(largestStep([0, ...samples, 0])).toBeLessThan(1.5 * largestStep(samples.subarray(2000, 6000)));
  });

  test('is nearer the real note from the right instrument than from the wrong one', () => {
    const errorOf = (code, timbre) =>
      arse(renderTimbre(code, { note: 62 }).magnitude, analyse(play(timbre, 62)).magnitude);
    expect(errorOf(bright, sawtooth)).toBeLessThan(errorOf(hollow, sawtooth) - 3);
    expect(errorOf(hollow, square)).toBeLessThan(errorOf(bright, square) - 3);
  });

  test('a mix runs from one code to the other, and the even harmonics grow on the way', () => {
    expect(mixTimbres(hollow, bright, 0)).toEqual(hollow);
    expect(mixTimbres(hollow, bright, 1)).toEqual(bright);
    const [start, middle, end] = [0, 0.5, 1].map((amount) =>
      secondHarmonic(renderTimbre(mixTimbres(hollow, bright, amount), { note: 60 }), 60),
    );
    expect(middle).toBeGreaterThan(1.3 * start);
    expect(end).toBeGreaterThan(1.3 * middle);
  });

  test('a mix outlasts its shorter sound, in the timbre of the longer', () => {
    const long = encodeTimbre(play(square, 57, 1), RATE);
    const mix = mixTimbres(bright, long, 0.5);
    expect(mix.latent.shape).toEqual(long.latent.shape);
    expect(mix.latent.data.slice(-40)).toEqual(long.latent.data.slice(-40));
    expect(mix.totalAmplitude.data.at(-5)).toBe(long.totalAmplitude.data.at(-5) / 2);
  });

  test('refuses silence, noise, a tune and broken codes', () => {
    const tune = Float32Array.from([55, 60, 64].flatMap((note) => [...play(mellow, note)]));
    const noise = randomValues(8000, 1);
    expect(() => encodeTimbre(new Float32Array(8000), RATE)).toThrow(refusal('invalid-input', 'silent'));
    expect(() => encodeTimbre(noise, RATE)).toThrow(refusal('invalid-input', 'no steady pitch'));
    expect(() => encodeTimbre(tune, RATE)).toThrow(refusal('invalid-input', 'no steady pitch'));
    expect(encodeTimbre(noise, RATE, { note: 60 }).note).toBe(60);
    expect(() => encodeTimbre(play(mellow, 96), RATE)).toThrow(refusal('invalid-option', 'notes 36 to 84'));
    expect(() => renderTimbre(bright, { note: 30 })).toThrow(refusal('invalid-option', 'notes 36 to 84'));
    expect(() => renderTimbre(noise)).toThrow(refusal('invalid-input', 'result of encodeTimbre'));
    expect(() => mixTimbres(bright, hollow, 50)).toThrow(refusal('invalid-option', 'amount is 50'));
    const cut = { ...bright, totalAmplitude: { data: Float32Array.of(1), shape: [1, 1] } };
    expect(() => renderTimbre(cut)).toThrow(refusal('invalid-input', 'the same number'));
  });
});
