import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { cents, worstPitchError } from '../../reference/music/scores.js';
import { harmonicTone, TIMBRES } from '../../reference/music/synthesis.js';
import { KERNELS } from '../../support/frames.js';
import { noise, peak, tone } from '../../support/signals.js';

const features = ['pitch', 'pitchConfidence', 'note'];

test.each([
  [48000, 2048, 'simd'],
  [22050, 1024, 'simd'],
  [16000, 400, 'simd'],
  [16000, 509, 'js'],
])('is within 5 cents from E2 to C7 at %i Hz, in frames of %i (%s)', (rate, fftSize, kernel) => {
  for (const [name, timbre] of Object.entries(TIMBRES)) {
    expect(worstPitchError(timbre, rate, fftSize, kernel), name).toBeLessThan(5);
  }
});

describe.each(KERNELS)('the %s kernel', (kernel) => {
  const run = (samples, config = {}, rate = 48000) =>
    analyze(samples, rate, { features, config: { stft: { center: false }, ...config }, kernel });
  const pitchOf = (samples, config?) => run(samples, config).pitch.data[0];

  test.each([16000, 48000])('finds no pitch in white noise, a constant or a click at %i Hz', (rate) => {
    const quiet = () => new Float32Array(4096);
    for (const samples of [noise(2 * rate), quiet().fill(0.3), quiet().fill(1, 2000, 2001)]) {
      const { pitch, note } = run(samples, {}, rate);
      expect([peak(pitch.data), peak(note.data)]).toEqual([0, 0]);
    }
  });

  test('gives the MIDI number in the tuning asked for', () => {
    const samples = tone(415 * 2 ** (3.25 / 12), 48000, 2048);
    expect(run(samples, { tuningHz: 415 }).note.data[0]).toBeCloseTo(72.25, 2);
    expect(run(tone(440, 48000, 2048)).note.data[0]).toBeCloseTo(69, 2);
  });

  test('heeds neither volume nor an offset', () => {
    const samples = harmonicTone(110, 48000, 2048, TIMBRES.sawtooth);
    for (const change of [(x) => 1e-8 * x, (x) => 1e10 * x, (x) => 0.01 * x + 0.5]) {
      expect(cents(pitchOf(samples.map(change)), 110)).toBeLessThan(1);
    }
  });

  test('is as confident as the share of the power that repeats', () => {
    // The tone has power 1/8 and the noise 1/12.
    const hiss = noise(8192);
    const samples = tone(200, 16000, 8192).map((sample, at) => sample + hiss[at]);
    const stft = { fftSize: 8192, center: false };
    const { pitch, pitchConfidence } = run(samples, { stft, pitch: { minConfidence: 0.7 } }, 16000);
    expect(pitchConfidence.data[0]).toBeCloseTo(0.6, 1);
    expect(pitch.data[0]).toBe(0);
  });

  test('seeks only within its range', () => {
    expect(cents(pitchOf(tone(47, 48000, 2048)), 47)).toBeLessThan(5);
    expect(pitchOf(tone(40, 48000, 2048))).toBe(0);
    expect(pitchOf(tone(90, 48000, 2048), { pitch: { minHz: 100 } })).toBe(0);
    expect(cents(pitchOf(tone(100, 48000, 2048), { pitch: { minHz: 100 } }), 100)).toBeLessThan(1);
    expect(cents(pitchOf(tone(600, 48000, 2048), { pitch: { maxHz: 400 } }), 300)).toBeLessThan(1);
    expect(cents(pitchOf(tone(6000, 48000, 2048)), 6000)).toBeLessThan(5);
    expect(pitchOf(tone(12000, 48000, 2048))).toBe(0);
  });
});

test.each([
  [{ minHz: 30 }, 'pitch.minHz (30) needs frames of 3200 samples'],
  [{ minHz: 200, maxHz: 100 }, 'pitch.maxHz (100) is not above the lowest pitch sought (200)'],
  [{ minConfidence: 2 }, 'pitch.minConfidence is 2'],
  [{ minHertz: 80 }, 'Did you mean minHz?'],
])('refuses the pitch options %j', (pitch, message) => {
  expect(() => analyze(noise(100), 48000, { features, config: { pitch } })).toThrow(message);
});
