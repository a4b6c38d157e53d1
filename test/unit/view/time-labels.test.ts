import { expect, test } from 'vitest';
import { describeTime, timeTicks } from '../../../src/view/scales/time-labels.js';

test.each([
  [5.254, '5.25 s'],
  [-0.001, '0.00 s'],
  [59.999, '1:00.00'],
  [3500.25, '58:20.25'],
  [3599.999, '1:00:00.00'],
  [-90, '−1:30.00'],
  [90061, '25:01:01.00'],
])('%f seconds read as %s', (seconds, text) => expect(describeTime(seconds)).toBe(text));

test.each([
  [[0, 50], 12, '0 s,20 s,40 s'],
  [[0, 60], 12, '0:00,0:15,0:30,0:45,1:00'],
  [[-120, 0], 40, '−2:00,−1:00,0:00'],
  [[59.79, 60.11], 0.1, '0:59.8,0:59.9,1:00.0,1:00.1'],
  [[3723.44, 3723.51], 0.03, '1:02:03.45,1:02:03.50'],
  [[0, 7200], 2000, '0:00,1:00:00,2:00:00'],
  [[0, 36000], 9000, '0:00,5:00:00,10:00:00'],
])('the axis %j, in steps of at least %f s, has round labels', (span, leastStep, labels) => {
  expect(String(timeTicks(span, leastStep).map(({ label }) => label))).toBe(labels);
});
