import { expect, test } from 'vitest';
import { keepExtremes, keepLargest } from '../../../src/view/timeline/merge.js';
import { Overview } from '../../../src/view/timeline/overview.js';
import { noise } from '../../support/signals.js';

const FRAMES = 30;

test.each([
  ['the largest', keepLargest, [Math.max, Math.max]],
  ['the extremes', keepExtremes, [Math.min, Math.max]],
])('every stretch of an overview has %s of its frames, whatever its blocks', (_, merge, picks) => {
  const values = noise(2 * FRAMES).map((value, at) => (value - 0.2) * 10 ** ((at % 9) - 4));
  values.set([Number.NEGATIVE_INFINITY, 0, -1e-40, 1e-40], 20);
  for (const data of [values, Float64Array.from(values)]) {
    for (const blockFrames of [1, 4, 7]) {
      const overview = new Overview(() => data, 2, blockFrames, merge);
      // In steps, and past an estimate that was too small.
      for (const frames of [3, 9, FRAMES]) overview.extend(frames, 10);
      const [merged, expected] = [[], []];
      for (let first = 0; first < FRAMES; first++) {
        for (let end = first + 1; end <= FRAMES; end++) {
          const stretch = values.subarray(2 * first, 2 * end);
          expected.push(...picks.map((pick, band) => pick(...stretch.filter((_, at) => at % 2 === band))));
          merged.push(...overview.read(first, end, new Float32Array(2)));
        }
      }
      expect(merged).toEqual(expected);
    }
  }
});
