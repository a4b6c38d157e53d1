import { expect, test } from 'vitest';
import { coalesce } from '../../../demo/common/coalesce.js';

test('eight steps during a run cost one more run, with the last value, even if the first run fails', async () => {
  let value = 0;
  let begin: () => void;
  let fail: (error: Error) => void;
  const begun = new Promise((resolve) => (begin = resolve));
  const seen = [];
  const update = coalesce(async () => {
    seen.push(value);
    begin();
    if (seen.length === 1) await new Promise((_, reject) => (fail = reject));
  });

  const first = update();
  await begun;
  const steps = Array.from({ length: 8 }, () => {
    value++;
    return update();
  });
  fail(new Error('The first run'));
  await expect(first).rejects.toThrow('The first run');
  await Promise.all(steps);
  expect(seen).toEqual([0, 8]);
});
