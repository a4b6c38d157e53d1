import { expect, test } from 'vitest';
import { AutoRange } from '../../../src/view/scales/auto-range.js';

const open = (bottom) => new AutoRange(10, { maxSpan: Number.POSITIVE_INFINITY, bottom });

test('a typical bottom is not dragged down by a rare dip, as the least one is', () => {
  const [typical, least] = [open('typical'), open('least')];
  for (let frame = 0; frame < 1000; frame++) {
    for (const range of [typical, least]) range.add(frame / 100, frame % 100 === 50 ? -10 : 0.25, 10);
  }
  // The mean is 0.15, and the steps are of 0.5.
  expect(typical.range).toEqual([0, 10]);
  expect(least.range).toEqual([-10, 10]);
});

test('a mean that wavers about a round number does not move the range', () => {
  const range = open('typical');
  const seen = new Set();
  for (let frame = 0; frame < 2000; frame++) {
    range.add(frame / 100, [1.3, 0.4, 1.3][frame % 3], 10);
    if (frame > 100) seen.add(String(range.range));
  }
  expect(seen.size).toBe(1);
});
