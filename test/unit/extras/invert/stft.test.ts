import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inverseStft } from '../../../../src/extras/invert/index.js';
import { analyze } from '../../../../src/index.js';
import { KERNELS } from '../../../support/frames.js';
import { maxError, noise, peak, tone } from '../../../support/signals.js';

const RATE = 16000;

function roundTrip(samples, config, kernel?) {
  const { complexSpectrum } = analyze(samples, RATE, { features: ['complexSpectrum'], config, kernel });
  return inverseStft(complexSpectrum, { config, length: samples.length });
}

const randomConfig = fc
  .record({
    fftSize: fc.oneof(fc.constantFrom(256, 400, 512, 2048), fc.integer({ min: 32, max: 300 })),
    fill: fc.integer({ min: 50, max: 100 }),
    overlap: fc.constantFrom(2.5, 3, 4, 7),
    window: fc.constantFrom('hann', 'hamming', 'blackman', 'povey', 'rectangular', 'gaussian'),
    symmetric: fc.boolean(),
    placement: fc.constantFrom('center', 'start'),
    scale: fc.constantFrom(1, 0.01, 'window'),
    mode: fc.constantFrom('zeros', 'reflect', 'mirror', 'edge'),
    silence: fc.constantFrom(0, 77),
    input: fc.record({ scale: fc.constantFrom(1, 32768), preEmphasis: fc.constantFrom(0, 0.97) }),
  })
  .map(({ fill, overlap, mode, silence, input, ...stft }) => {
    const windowSize = Math.round((stft.fftSize * fill) / 100);
    const hopSize = Math.floor(windowSize / overlap);
    // The extra hop brings the last samples under the middle of a window.
    const padding = { mode, silence, after: (stft.fftSize >> 1) + hopSize };
    return { input, stft: { ...stft, windowSize, hopSize }, padding };
  });

test.each(KERNELS)('the inverse STFT returns the samples within 1e-5, from the %s kernel', (kernel) => {
  const property = fc.property(randomConfig, fc.integer({ min: 1, max: 3000 }), (config, length) => {
    const samples = noise(length, length, 1);
    expect(maxError(roundTrip(samples, config, kernel), samples)).toBeLessThan(1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([
  undefined,
  { stft: { fftSize: 400, hopSize: 160 }, padding: { mode: 'reflect' } },
  { stft: { fftSize: 256, hopSize: 256, window: 'rectangular' } },
  { stft: { fftSize: 512, windowSize: 400, window: 'hamming', placement: 'start', preEmphasis: 0.97 } },
])('it does so to the last sample with %j', (config) => {
  const samples = noise(4990, 1, 1);
  expect(maxError(roundTrip(samples, config), samples)).toBeLessThan(1e-5);
});

test('samples that no frame saw come back as zeros, in their place', () => {
  const samples = noise(1000);
  const config = { stft: { fftSize: 64, hopSize: 32, window: 'hamming' }, padding: { before: -100, after: -100 } };
  const result = roundTrip(samples, config);
  expect(maxError(result.subarray(100, 900), samples.subarray(100, 900))).toBeLessThan(1e-5);
  expect(peak(result.subarray(0, 100)) + peak(result.subarray(900))).toBe(0);
});

test('a spectrum with its upper half erased gives the lower tone alone', () => {
  const config = { stft: { fftSize: 512 } };
  const [low, high] = [tone(1000, RATE, 4096), tone(6000, RATE, 4096)];
  const both = low.map((sample, at) => sample + high[at]);
  const { data, shape } = analyze(both, RATE, { features: ['complexSpectrum'], config }).complexSpectrum;
  const result = inverseStft({ data: data.map((value, at) => (at % 257 < 128 ? value : 0)), shape }, { config });
  expect(result).toHaveLength(4096);
  expect(maxError(result.subarray(512, -512), low.subarray(512, -512))).toBeLessThan(1e-5);
});
