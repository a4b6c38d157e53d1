import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createResampler } from '../../../src/clip/resample.js';
import { resampledLength } from '../../../src/engine/resampled-length.js';
import { CASES, errorsDb, GOLDEN_INPUT, LIMIT_DB, SHORT_FRAMES } from '../../reference/resample/measure.js';
import { KERNELS } from '../../support/frames.js';
import { maxError } from '../../support/signals.js';

const golden = JSON.parse(readFileSync(new URL('../../reference/resample/golden.json', import.meta.url), 'utf8'));

describe.each(CASES.map((one, index) => ({ ...one, index })))('$resampler from $inputRate to $sampleRate Hz', (one) => {
  const { resampler, inputRate, sampleRate, length, index } = one;
  const clip = GOLDEN_INPUT.subarray(0, length);
  const resampled = new Float32Array(new Uint8Array(Buffer.from(golden[index], 'base64')).buffer);

  test.each(KERNELS)("gives its library's log-mel on the %s kernel", (kernel) => {
    expect(errorsDb(clip, resampled, one, SHORT_FRAMES, kernel).rest).toBeLessThanOrEqual(LIMIT_DB);
  });

  test("gives its library's last samples", () => {
    const ours = createResampler(inputRate, { sampleRate, resampler })(clip);
    expect(ours).toHaveLength(resampled.length);
    expect(maxError(ours.subarray(-300), resampled.subarray(-300))).toBeLessThan(5e-4);
  });

  test('is not what the default gives', () => {
    expect(errorsDb(clip, resampled, { ...one, resampler: 'default' }).rest).toBeGreaterThan(10 * LIMIT_DB);
  });
});

// The lengths are those that librosa 0.11.0 and torchaudio 2.11.1 give.
test.each([
  ['soxrHq', 44100, 44100, 48000, 48001],
  ['torchaudio', 1_323_317, 44100, 16000, 480_115],
])('%s makes of %i samples from %i to %i Hz just as many as its library', (name, count, from, to, expected) => {
  expect(resampledLength(count, from, to, name)).toBe(expected);
  expect(resampledLength(count, from, to, 'default')).not.toBe(expected);
});
