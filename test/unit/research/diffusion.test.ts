import { expect, test } from 'vitest';
import { addNoise, gaussianNoise, removeNoise } from '../../../research/diffusion/process.js';
import { maxError, seededRandom } from '../../support/signals.js';
import { mean } from '../../support/statistics.js';

const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

test.each([
  { time: 0, share: 1 },
  { time: 1 / 3, share: 3 / 4 },
  { time: 1 / 2, share: 1 / 2 },
  { time: 1, share: 0 },
])('at time $time, the noising is √ᾱ·M + √(1 − ᾱ)·ε with ᾱ = $share', ({ time, share }) => {
  const noisy = addNoise(Float32Array.of(1, 0, -2), Float32Array.of(0, 1, 3), time);
  const expected = [Math.sqrt(share), Math.sqrt(1 - share), -2 * Math.sqrt(share) + 3 * Math.sqrt(1 - share)];
  expect(maxError(noisy, expected)).toBeLessThan(1e-6);
});

test('the noise is a standard Gaussian', () => {
  const noise = gaussianNoise(50_000, seededRandom(1));
  expect(Math.abs(mean(noise))).toBeLessThan(0.02);
  expect(deviation(noise)).toBeCloseTo(1, 1);
  expect(noise.filter((value) => Math.abs(value) < 1).length / noise.length).toBeCloseTo(0.683, 2);
});

test('the sampler recovers a mixture of two Gaussians from its exact denoiser', () => {
  const parts = [
    { weight: 0.3, centre: -2, width: 0.25 },
    { weight: 0.7, centre: 2, width: 0.5 },
  ];
  // The mean of M given z, by Bayes' rule.
  const expectedClean = (noisy, time) => {
    const gain = Math.cos((Math.PI * time) / 2);
    let evidence = 0;
    let sum = 0;
    for (const { weight, centre, width } of parts) {
      const variance = (gain * width) ** 2 + 1 - gain ** 2;
      const offset = noisy - gain * centre;
      const likelihood = (weight * Math.exp(-(offset ** 2) / (2 * variance))) / Math.sqrt(variance);
      evidence += likelihood;
      sum += likelihood * (centre + (gain * width ** 2 * offset) / variance);
    }
    return sum / evidence;
  };
  const denoise = (noisy, time) => noisy.map((value) => expectedClean(value, time));

  const samples = removeNoise(gaussianNoise(8000, seededRandom(2)), denoise, 200).at(-1);
  for (const { weight, centre, width } of parts) {
    const ofPart = samples.filter((value) => Math.sign(value) === Math.sign(centre));
    // Each bound is about four standard errors.
    expect(Math.abs(ofPart.length / samples.length - weight)).toBeLessThan(0.02);
    expect(Math.abs(mean(ofPart) - centre)).toBeLessThan(0.025);
    expect(Math.abs(deviation(ofPart) / width - 1)).toBeLessThan(0.05);
  }
});
