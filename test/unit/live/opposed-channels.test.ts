import { beforeEach, expect, test, vi } from 'vitest';
import { warn } from '../../../src/config/advice.js';
import { FakeContext, settle } from './fake-audio.js';

// The real one gives each warning only once.
vi.mock('../../../src/config/advice.js', async (original) => ({ ...(await original()), warn: vi.fn() }));
beforeEach(() => {
  warn.mockClear();
});

const opposed = (frame) => [Math.sin(frame), -Math.sin(frame)];
const unrelated = (frame) => [Math.sin(frame), Math.sin(0.7 * frame)];
const brieflyOpposed = (frame) => (frame < 10_000 ? opposed(frame) : unrelated(frame));

test.each([
  ['opposed channels give one warning', opposed, {}, 1],
  ['unrelated channels give none', unrelated, {}, 0],
  ['a short opposed start gives none', brieflyOpposed, {}, 0],
  ['one chosen channel gives none', opposed, { channel: 0 }, 0],
  ['meters alone give none', opposed, { features: ['lufsMomentary'] }, 0],
])('live, %s', async (_name, signal, options, warnings) => {
  const context = new FakeContext();
  await context.during(context.open({ ...options, source: context.createSource(signal) }));
  context.render(800);
  await settle();
  expect(warn.mock.calls).toEqual(Array(warnings).fill([expect.stringContaining('The channels cancel')]));
});
