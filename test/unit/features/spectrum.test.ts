import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createPlan } from '../../../src/features/all.js';
import { analyze } from '../../../src/index.js';
import { KERNELS, rowsOf } from '../../support/frames.js';
import { multiply, plainDct, plainFilters, plainPad, plainPower, plainWindow, range } from '../../support/plain-dsp.js';
import { maxError, noise, peak, tone } from '../../support/signals.js';

const RATE = 16000;

const randomCase = fc
  .record({
    fftSize: fc.oneof(fc.constantFrom(256, 320, 400, 480, 512), fc.integer({ min: 16, max: 300 })),
    fill: fc.integer({ min: 30, max: 100 }),
    hopSize: fc.integer({ min: 1, max: 700 }),
    window: fc.constantFrom('hann', 'hamming', 'blackman', 'povey', 'rectangular', 'gaussian'),
    symmetric: fc.boolean(),
    placement: fc.constantFrom('center', 'start'),
    removeDc: fc.boolean(),
    preEmphasis: fc.constantFrom(0, 0.97),
    padding: fc.record({
      mode: fc.constantFrom('zeros', 'reflect', 'mirror', 'edge'),
      before: fc.integer({ min: -50, max: 600 }),
      after: fc.integer({ min: -50, max: 600 }),
    }),
    mel: fc.record({
      bands: fc.integer({ min: 1, max: 50 }),
      minHz: fc.constantFrom(0, 21.3, 303.7),
      maxHz: fc.constantFrom(3801.9, 7601.7, 7999.9),
      scale: fc.constantFrom('slaney', 'htk', 'linear'),
      triangles: fc.constantFrom('hz', 'mel', 'nearestBin'),
      norm: fc.constantFrom('area', 'none'),
      exponent: fc.constantFrom(1, 2, 1.5),
    }),
    lifter: fc.constantFrom(0, 22),
    length: fc.integer({ min: 2, max: 1200 }),
    seed: fc.nat(),
  })
  .map(({ fill, padding, mel, lifter, length, seed, ...stft }) => {
    const windowSize = Math.round((stft.fftSize * fill) / 100);
    const gaussianWidth = stft.window === 'gaussian' ? windowSize / 5 : undefined;
    const config = { stft: { ...stft, windowSize, gaussianWidth }, padding, mel, mfcc: { lifter } };
    return { config: { ...config, compression: { type: 'ln', offset: 1e-3 } }, samples: noise(length, seed) };
  });

function plainFrames(samples, { stft, padding }) {
  const size = stft.placement === 'center' ? stft.fftSize : stft.windowSize;
  const padded = plainPad([...samples], padding.mode, padding.before, padding.after);
  const count = Math.max(0, 1 + Math.floor((padded.length - size) / stft.hopSize));
  return range(count).map((index) => padded.slice(index * stft.hopSize, index * stft.hopSize + size));
}

function plainSpectrum(frame, stft) {
  const mean = stft.removeDc ? frame.reduce((sum, sample) => sum + sample) / frame.length : 0;
  const emphasized = frame.map((sample, n) => sample - mean - stft.preEmphasis * (frame[Math.max(0, n - 1)] - mean));
  const offset = Math.floor((frame.length - stft.windowSize) / 2);
  const windowed = plainWindow(stft).map((weight, n) => weight * emphasized[offset + n]);
  return plainPower(windowed, stft.fftSize);
}

describe.each(KERNELS)('the %s kernel', (kernel) => {
  test('agrees with a float64 DFT over random configs', () => {
    const property = fc.property(randomCase, ({ config, samples }) => {
      const features = ['power', 'magnitude', 'mel', 'logMel', 'mfcc', 'rms'];
      const result = analyze(samples, RATE, { features, config, kernel });
      const frames = plainFrames(samples, config);
      expect(result.info.kernel).toBe(kernel);
      expect(result.times.length).toBe(frames.length);
      const filters = plainFilters(config.mel, RATE, config.stft.fftSize);
      for (const index of new Set([0, frames.length >> 1, frames.length - 1].filter((at) => frames[at]))) {
        const row = (name) => rowsOf(result[name])[index];
        const power = plainSpectrum(frames[index], config.stft);
        const rms = Math.hypot(...frames[index]) / Math.sqrt(frames[index].length);
        // Taking the mean from a constant frame leaves only rounding, which scales with the input.
        const size = Math.max(peak(power), rms ** 2);
        expect(maxError(row('rms'), [rms])).toBeLessThan(1e-5);
        expect(maxError(row('power'), power)).toBeLessThanOrEqual(1e-5 * size);
        // Each later stage is checked from the one before it, so that the bounds can be tight.
        expect(maxError(row('magnitude'), row('power').map(Math.sqrt))).toBeLessThanOrEqual(1e-6 * Math.sqrt(size));
        const raised = [...row('power')].map((value) => value ** (config.mel.exponent / 2));
        const mel = multiply(filters, raised);
        expect(maxError(row('mel'), mel)).toBeLessThanOrEqual(1e-5 * peak(mel) + 1e-12 * peak(raised));
        const logMel = [...row('mel')].map((value) => Math.log(value + 1e-3));
        expect(maxError(row('logMel'), logMel)).toBeLessThan(1e-5);
        const mfcc = plainDct(logMel, Math.min(20, config.mel.bands), config.mfcc.lifter);
        expect(maxError(row('mfcc'), mfcc)).toBeLessThan(2e-4);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('in double precision, is exact in bins far under the peak', () => {
    const samples = tone(1010, RATE, 512);
    const stft = { fftSize: 512, windowSize: 512, window: 'hann', center: false, precision: 'double' };
    const { data } = analyze(samples, RATE, { features: ['power'], config: { stft }, kernel }).power;
    const expected = plainPower(
      plainWindow(stft).map((weight, n) => weight * samples[n]),
      512,
    );
    expect(Math.min(...expected) / peak(expected)).toBeLessThan(1e-14);
    expect(peak(expected.map((power, bin) => data[bin] / power - 1))).toBeLessThan(1e-5);
  });

  test.each([...range(75).map((at) => 16 + 8 * at), 17, 37, 74, 1009, 2048, 4096, 9000, 32749, 32766, 32768])(
    'transforms %i points',
    (fftSize) => {
      const samples = noise(fftSize, fftSize);
      const config = { stft: { fftSize, window: 'rectangular', center: false } };
      const { data } = analyze(samples, RATE, { features: ['power'], config, kernel }).power;
      const bins = range(data.length).filter((bin) => bin % Math.ceil(fftSize / 700) === 0 || bin === data.length - 1);
      const picked = bins.map((bin) => data[bin]);
      expect(maxError(picked, plainPower(samples, fftSize, bins))).toBeLessThan(1e-6 * peak(data));
    },
  );
});

test.each([{ preEmphasis: 0.97 }, { removeDc: true }])(
  'with %j, the SIMD FFT reads nothing but zeros after a frame that is shorter than it',
  (conditioning) => {
    const samples = noise(3000);
    for (const windowSize of range(20).map((at) => 115 + 59 * at)) {
      const config = { stft: { ...conditioning, fftSize: 2048, windowSize, hopSize: 220, placement: 'start' } };
      const [simd, js] = ['simd', 'js'].map((kernel) => {
        return analyze(samples, 16000, { features: ['power'], config, kernel }).power.data;
      });
      expect(simd.some(Number.isNaN), `${windowSize} samples`).toBe(false);
      expect(maxError(simd, js) / peak(js)).toBeLessThan(1e-5);
    }
  },
);

test.each([256, 320, 400, 480, 512, 1024, 2048, 32768])('%i points run in SIMD', (fftSize) => {
  const [step] = createPlan(['power'], { stft: { fftSize } }, RATE).plan.steps;
  expect(step.lanes.radices.reduce((product, radix) => product * radix)).toBe(fftSize / 8);
});
