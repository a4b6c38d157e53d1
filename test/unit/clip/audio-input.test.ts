import { describe, expect, test } from 'vitest';
import { griffinLim } from '../../../src/extras/invert/index.js';
import { scalarFeatures, vectorFeatures } from '../../../src/features/all.js';
import { analyze } from '../../../src/index.js';
import { maxError, noise, tone } from '../../support/signals.js';

const options = { features: ['logMel'] };
const bufferOf = (channels, sampleRate) => ({
  sampleRate,
  numberOfChannels: channels.length,
  getChannelData: (channel) => channels[channel],
});

describe('channels', () => {
  const [left, right] = [noise(5000, 1), noise(5000, 2)];
  const mean = left.map((sample, at) => (sample + right[at]) / 2);
  const buffer = bufferOf([left, right], 22050);

  test.each([
    ['a list', () => analyze([left, right], 22050, options)],
    ['a list of one', () => analyze([mean], 22050, options)],
    ['an AudioBuffer', () => analyze(buffer, options)],
    ['an AudioBuffer with its rate', () => analyze(buffer, 22050, options)],
  ])('%s gives the features of the mean, and is left as it was', (_, call) => {
    expect(call()).toEqual(analyze(mean, 22050, options));
    expect(left).toEqual(noise(5000, 1));
  });

  test.each([
    [[buffer, 16000, options], 'inputRate is 16000, but the AudioBuffer is at 22050 Hz'],
    [[bufferOf([left], 22050.5), options], "The AudioBuffer's sampleRate is 22050.5"],
    [[left, options], 'inputRate is an object'],
    [[[left, right.subarray(1)], 22050, options], 'samples[1] has 4999 samples, but samples[0] has 5000'],
    [[[left, new Int16Array(5000)], 22050, options], 'samples[1] is an object (Int16Array)'],
    [[[0.1, 0.2], 22050, options], 'samples is an array of 2'],
    [[[], 22050, options], 'samples is an array of 0'],
    [[null, 22050, options], 'samples is null'],
    [[Array.from(left, (sample) => Float32Array.of(sample, sample)), 22050, options], 'Put the channels first'],
  ])('wrong input %# is named', (args, message) => {
    expect(() => analyze(...args)).toThrow(message);
  });
});

describe('rates from 1 to 768 kHz', () => {
  test.each([
    [1000, 768_000],
    [768_000, 1000],
    [767_999, 1001],
    [1001, 767_999],
    [384_000, 16_000],
    [4000, 44_100],
  ])('a tone at %i Hz is the same tone at %i Hz', (inputRate, sampleRate) => {
    const config = { sampleRate, stft: { fftSize: 256, hopSize: 256 } };
    const input = tone(100, inputRate, Math.round(0.3 * inputRate));
    const { data } = analyze(input, inputRate, { features: ['samples'], config }).samples;
    const middle = (samples) => samples.subarray(Math.round(0.1 * sampleRate), Math.round(0.2 * sampleRate));
    // The resampler promises 90 dB, of an amplitude of 0.5.
    expect(maxError(middle(data), middle(tone(100, sampleRate, data.length)))).toBeLessThan(0.5 * 10 ** (-90 / 20));
  });

  test.each([
    [1000, 125],
    [768_000, 300_000],
  ])('at %i Hz, a tone of %i Hz is loudest in its own mel band', (rate, hz) => {
    const config = { mel: { bands: 32, minHz: hz / 2, maxHz: rate / 2 } };
    const { mel, info } = analyze(tone(hz, rate, 8192), rate, { features: ['mel'], config });
    const frame = mel.data.subarray(8 * 32, 9 * 32);
    const distances = [...info.features.mel.frequencies].map((centre) => Math.abs(centre - hz));
    expect(frame.indexOf(Math.max(...frame))).toBe(distances.indexOf(Math.min(...distances)));
  });

  test.each([1000, 768_000])('at %i Hz, every feature is finite or names the option to change', (rate) => {
    for (const feature of Object.keys({ ...vectorFeatures, ...scalarFeatures })) {
      let values: Float32Array;
      try {
        values = analyze(noise(4096), rate, { features: [feature] })[feature].data;
      } catch (error) {
        expect(error, feature).toMatchObject({ code: 'invalid-option' });
        continue;
      }
      expect(values.length > 0 && values.every(Number.isFinite), feature).toBe(true);
    }
  });

  test.each([999, 768_001])('%i Hz is refused', (rate) => {
    expect(() => analyze(noise(100), rate, options)).toThrow('from 1000 to 768000');
  });
});

test.each([
  [{ data: [1, 2], shape: [1, 2] }, 'magnitude.data is an array of 2'],
  [{ data: new Float64Array(2), shape: [1, 2] }, 'magnitude.data is an object (Float64Array)'],
  [{ data: new Float32Array(2), dims: [1, 2] }, 'magnitude.shape is undefined'],
  [{ data: new Float32Array(2), shape: [1, 1, 2] }, 'magnitude.shape is an array of 3'],
  [{ data: new Float32Array(2), shape: [1, '2'] }, "magnitude.shape[1] is '2'"],
  [{ data: new Float32Array(2), shape: [-1, 2] }, 'magnitude.shape[0] is -1'],
])('the wrong field of the matrix %j is named', (matrix, message) => {
  expect(() => griffinLim(matrix)).toThrow(message);
});
