import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CASES, errorDb, GOLDEN_INPUT } from '../../reference/resample/measure.js';
import { KERNELS } from '../../support/frames.js';

const golden = JSON.parse(readFileSync(new URL('../../reference/resample/golden.json', import.meta.url), 'utf8'));

describe.each(CASES.map((one, index) => ({ ...one, index })))('$resampler from $inputRate Hz', (one) => {
  const resampled = new Float32Array(new Uint8Array(Buffer.from(golden[one.index], 'base64')).buffer);

  test.each(KERNELS)("gives its library's log-mel on the %s kernel", (kernel) => {
    expect(errorDb(GOLDEN_INPUT, resampled, one, kernel)).toBeLessThanOrEqual(one.limitDb);
  });

  test('is not what the default gives', () => {
    expect(errorDb(GOLDEN_INPUT, resampled, { ...one, resampler: 'default' })).toBeGreaterThan(1);
  });
});
