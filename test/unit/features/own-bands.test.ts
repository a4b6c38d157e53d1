import { describe, expect, it } from 'vitest';
import { melToMagnitude, mfccToMel } from '../../../src/extras/invert/index.js';
import { analyze, presets } from '../../../src/index.js';
import { extractAll, KERNELS, rowsOf } from '../../support/frames.js';
import { babble, maxError, noise } from '../../support/signals.js';

const stft = { fftSize: 16 };
const WEIGHTS = [
  [0, 0, 1, 0, 2, 0, 0, 0, 0],
  [0, 0, 0, 0, 0, 0, 0, 0, 0],
  [1, 1, 1, 1, 1, 1, 1, 1, 3],
];

describe.each(KERNELS)('on the %s kernel', (kernel) => {
  const run = (features, config) => analyze(noise(64), 16000, { features, config: { stft, ...config }, kernel });

  it('sums the spectrum by your own weights', () => {
    const { mel, power, info } = run(['mel', 'power'], { mel: { weights: WEIGHTS } });
    const sums = rowsOf(power).flatMap((bins) =>
      WEIGHTS.map((row) => row.reduce((sum, weight, bin) => sum + weight * bins[bin], 0)),
    );
    expect(maxError(mel.data, sums)).toBeLessThan(1e-5);
    expect(info.emptyBands).toEqual([1]);
    expect([...info.features.mel.frequencies]).toEqual([4000, 0, 8000]);
  });

  it('gives the log spectrum of a range of bins', () => {
    const { logMel, power, info } = run(['logMel', 'power'], { mel: { bins: [2, 8] } });
    const decibels = rowsOf(power).flatMap((bins) => [...bins.subarray(2)].map((bin) => 10 * Math.log10(bin)));
    expect(maxError(logMel.data, decibels)).toBeLessThan(1e-4);
    expect([...info.features.logMel.frequencies]).toEqual([2000, 3000, 4000, 5000, 6000, 7000, 8000]);
  });

  it('streams the integer front end, however the input is cut', () => {
    const options = { inputRate: 16000, features: ['logMel'], config: presets.microFrontend(), kernel };
    const samples = babble(16000, 8000);
    const frames = extractAll(options, samples, [128, 7, 901]).flatMap(({ logMel }) => [...logMel]);
    const { inputRate, ...rest } = options;
    // The second clip must not start with the noise estimate of the first.
    for (let turn = 0; turn < 2; turn++) expect([...analyze(samples, inputRate, rest).logMel.data]).toEqual(frames);
  });
});

it('inverts a range of bins through the same filters', () => {
  const config = { sampleRate: 16000, stft, mel: { bins: [0, 8] } };
  const { mel, magnitude } = analyze(noise(64), 16000, { features: ['mel', 'magnitude'], config });
  expect(maxError(melToMagnitude(mel, { config }).data, magnitude.data)).toBeLessThan(1e-3);
});

it('refuses to invert what the integer front end made', () => {
  const config = presets.microFrontend();
  const { mfcc } = analyze(noise(640), 16000, { features: ['mfcc'], config });
  expect(() => mfccToMel(mfcc, { config })).toThrow('fixedPoint');
});

it.each([
  [{ mel: { weights: [[1, 2]] } }, 'mel.weights[0] has 2 values. Give 9'],
  [{ mel: { weights: WEIGHTS, norm: 'area' } }, 'mel.norm has no effect beside mel.weights'],
  [{ mel: { weights: WEIGHTS, bands: 4 } }, 'mel.bands has no effect'],
  [{ mel: { weights: WEIGHTS, bins: [0, 2] } }, 'mel.bins has no effect'],
  [{ mel: { bins: [3, 2] } }, 'mel.bins[1] is 2. Use a whole number from 3 to 8'],
  [{ mel: { bins: [0, 9] } }, 'mel.bins[1] is 9'],
  [{ fixedPoint: {} }, 'a power of two from 64'],
  [{ fixedPoint: {}, stft: {}, compression: {} }, 'compression has no effect beside fixedPoint'],
  [{ fixedPoint: {}, stft: { scale: 2 } }, 'stft.window has a weight of'],
])('refuses %j', (config, words) => {
  expect(() => analyze(noise(64), 16000, { features: ['logMel'], config: { stft, ...config } })).toThrow(words);
});
