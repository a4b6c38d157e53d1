import { getHeapStatistics } from 'node:v8';
import { expect, test } from 'vitest';
import { scalarFeatures, vectorFeatures } from '../../../src/features/all.js';
import { createExtractor, presets } from '../../../src/index.js';
import { KERNELS } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
import { babble, noise } from '../../support/signals.js';

const FRAMES = 2000;

test.each(KERNELS)('the %s kernel allocates nothing per frame with every feature on', (kernel) => {
  const features = [...Object.keys(vectorFeatures), ...Object.keys(scalarFeatures)];
  const config = { stft: { fftSize: 256, hopSize: 128 }, mel: { bands: 20 } };
  expectNoAllocation(features, config, kernel);
});

test.each(['microFrontend', 'pythonSpeechFeatures'])('the loops that presets.%s adds allocate nothing', (name) => {
  expectNoAllocation(['logMel'], presets[name](), 'simd');
});

function expectNoAllocation(features, config, kernel) {
  const extractor = createExtractor({ inputRate: 16000, features, config, kernel, reuse: true });
  // Voice, noise and silence, so that every branch runs.
  const samples = new Float32Array(100 * 128);
  samples.set([...babble(16000, 8000), ...noise(2000)]);
  const blocks = range(100).map((block) => samples.subarray(128 * block, 128 * (block + 1)));
  const ignore = () => {};
  const bytesPerFrame = () => {
    const before = getHeapStatistics().used_heap_size;
    for (let frame = 0; frame < FRAMES; frame++) extractor.push(blocks[frame % blocks.length], ignore);
    return Math.abs(getHeapStatistics().used_heap_size - before) / FRAMES;
  };

  // The interpreter boxes fractions, so wait for the optimiser. One box would be 12 bytes or more.
  let bytes = bytesPerFrame();
  for (let round = 0; round < 100 && bytes >= 1; round++) bytes = bytesPerFrame();
  expect(bytes).toBeLessThan(1);
}
