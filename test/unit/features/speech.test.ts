import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createResampler } from '../../../src/clip/resample.js';
import { analyze } from '../../../src/index.js';
import { extractAll, KERNELS } from '../../support/frames.js';
import { maxError, noise, peak, tone } from '../../support/signals.js';

const RATE = 16000;
/** Frames that end where the detector's own do. */
const OWN_FRAMES = { sampleRate: RATE, stft: { fftSize: 512, hopSize: 256 } };

/** Three synthetic syllables, and what PyTorch makes of them with the bundled weights. The training writes both. */
const reference = JSON.parse(readFileSync(new URL('../../reference/speech.json', import.meta.url), 'utf8'));
const pcm = new Int16Array(Uint8Array.from(Buffer.from(reference.pcm, 'base64')).buffer);
const syllables = Float32Array.from(pcm, (value) => value / 32768);
const expected = reference.probabilities;

function detect(samples, config = OWN_FRAMES, rate = RATE, kernel = undefined) {
  return analyze(samples, rate, { features: ['speech'], config, kernel }).speech.data;
}

test('the reference holds both speech and none', () => {
  expect(Math.max(...expected)).toBeGreaterThan(0.9);
  // A pause just after speech is trained towards 0.2.
  expect(expected.at(-1)).toBeLessThan(0.2);
});

describe.each(KERNELS)('the %s kernel', (kernel) => {
  test("gives PyTorch's output", () => {
    const actual = detect(syllables, OWN_FRAMES, RATE, kernel).subarray(0, expected.length);
    expect(maxError(actual, expected)).toBeLessThan(1e-4);
  });

  test('gives the same bits however the input is cut', () => {
    const options = { inputRate: RATE, features: ['speech'], config: OWN_FRAMES, kernel };
    const frames = extractAll(options, syllables, [1, 300, 77, 2000]);
    expect(Float32Array.from(frames, ({ speech }) => speech)).toEqual(detect(syllables, OWN_FRAMES, RATE, kernel));
  });

  test('stays between 0 and 1 on absurd samples', () => {
    const samples = noise(RATE / 2, 1, 1e9).fill(Number.NaN, 1000, 1100);
    const extractorOptions = { inputRate: RATE, features: ['speech'], config: OWN_FRAMES, kernel };
    expect(extractAll(extractorOptions, samples).every(({ speech }) => speech >= 0 && speech <= 1)).toBe(true);
  });
});

test.each([
  ['the scale of the input', { input: { scale: 32768 } }],
  ['pre-emphasis', { input: { preEmphasis: 0.97 } }],
  ['the padding', { padding: { mode: 'reflect' } }],
  [
    'the kind of window and bands',
    { stft: { ...OWN_FRAMES.stft, window: 'povey', removeDc: true }, mel: { bands: 20 } },
  ],
])('%s makes no difference', (_name, config) => {
  expect(detect(syllables, { ...OWN_FRAMES, ...config })).toEqual(detect(syllables));
});

test.each([
  [400, 160],
  [2048, 512],
  [256, 1000],
])('a frame of %i samples, at a hop of %i, has the newest probability at its end', (fftSize, hopSize) => {
  const actual = detect(syllables, { stft: { fftSize, hopSize } });
  const newest = Array.from(actual, (_, frame) => Math.floor((frame * hopSize + fftSize / 2) / 256) - 1);
  const wanted = newest.filter((index) => index < expected.length).map((index) => expected[index] ?? 0);
  expect(maxError(actual.subarray(0, wanted.length), wanted)).toBeLessThan(1e-4);
});

test.each([44100, 48000])('sound at %i Hz gives the same probabilities', (rate) => {
  const samples = createResampler(RATE, { sampleRate: rate })(syllables);
  expect(maxError(detect(samples, OWN_FRAMES, rate), detect(syllables))).toBeLessThan(0.01);
});

test('so does a sampleRate of 48 kHz', () => {
  // The frames end a little later, since the detector's resampler waits for more samples.
  const config = { sampleRate: 48000, stft: { fftSize: 2048, hopSize: 768 } };
  expect(maxError(detect(syllables, config).subarray(0, expected.length), expected)).toBeLessThan(0.01);
});

test.each([
  ['silence', new Float32Array(2 * RATE)],
  ['DC', new Float32Array(2 * RATE).fill(0.5)],
  ['hum', tone(50, RATE, 2 * RATE)],
  ['a tone', tone(440, RATE, 2 * RATE)],
  ['white noise', noise(2 * RATE)],
  ['a click', new Float32Array(2 * RATE).fill(1, RATE, RATE + 4)],
])('%s is no speech', (_name, samples) => {
  expect(peak(detect(samples))).toBeLessThan(0.5);
});

test('a rate under that of a telephone is refused', () => {
  expect(() => detect(syllables, { sampleRate: 4000 })).toThrow('8000 Hz or more, but config.sampleRate is 4000');
  expect(() => detect(syllables, OWN_FRAMES, 6000)).toThrow("but the input's rate is 6000");
});
