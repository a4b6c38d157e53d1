import { expect, test } from 'vitest';
import { scalarFeatures, vectorFeatures } from '../../../src/features/all.js';
import { presets } from '../../../src/index.js';
import { bytesAllocated } from '../../support/allocation.js';
import { KERNELS } from '../../support/frames.js';

const SECONDS = 120;

test.each(KERNELS)('the %s kernel allocates nothing with every feature on', async (kernel) => {
  const features = [...Object.keys(vectorFeatures), ...Object.keys(scalarFeatures)];
  const config = { stft: { fftSize: 256, hopSize: 128 }, mel: { bands: 20 } };
  expect(await bytesAllocated({ inputRate: 16000, features, config, kernel }, SECONDS)).toBe(0);
});

test.each([2, 5])('the meters allocate nothing on %i channels', async (channelCount) => {
  const features = ['lufsIntegrated', 'truePeak', 'stereoCorrelation', 'rms'];
  const config = { stft: { fftSize: 256, hopSize: 200 } };
  expect(await bytesAllocated({ inputRate: 16000, features, config, channelCount }, SECONDS)).toBe(0);
});

test.each([
  ['microFrontend', 16000],
  ['pythonSpeechFeatures', 16000],
  ['kaldi', 48000],
  ['whisper', 44100],
])('presets.%s allocates nothing from %i Hz', async (name, inputRate) => {
  expect(await bytesAllocated({ inputRate, features: ['logMel'], config: presets[name]() }, SECONDS)).toBe(0);
});

test.each([
  ['simd', 48000, 22050],
  ['simd', 44101, 16000],
  ['js', 44100, 16000],
])('the %s kernel allocates nothing when it resamples from %i to %i Hz', async (kernel, inputRate, sampleRate) => {
  const config = { sampleRate, resampler: 'torchaudio', stft: { fftSize: 256, hopSize: 100 } };
  expect(await bytesAllocated({ inputRate, features: ['rms'], config, kernel }, SECONDS)).toBe(0);
});
