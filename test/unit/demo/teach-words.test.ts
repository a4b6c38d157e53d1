import { expect, test, vi } from 'vitest';
import { fitWordLessons, reviewTakes } from '../../../demo/teach/words.js';
import { noise } from '../../support/signals.js';
import { takesOf } from '../../support/spoken-words.js';

const RATE = 16000;
const fit = (takes) => fitWordLessons([{ name: 'why', takes }], new AbortController().signal);
/** Numbered as if the first two had been removed. */
const asTakes = (clips) => clips.map((samples, at) => ({ number: at + 3, samples, setDoubtful: vi.fn() }));
const [word] = takesOf('why', RATE);

test('a take that holds no word is named and marked as the page shows it', async () => {
  const takes = asTakes([word, noise(2 * RATE), word]);
  await expect(fit(takes)).rejects.toThrow('Take 4 of “why” holds no clear word.');
  expect(takes.map(({ setDoubtful }) => setDoubtful.mock.calls)).toEqual([[], [[true]], []]);
});

test("the page's limits on takes are the library's", async () => {
  const fitCopies = (count) => fit(asTakes(Array(count).fill(word)));
  await expect(fitCopies(2)).rejects.toThrow('“why” needs at least 3 takes, and has 2.');
  await expect(fitCopies(21)).rejects.toThrow('“why” can have at most 20 takes, and has 21.');
  for (const count of [3, 20]) expect((await fitCopies(count)).labels).toEqual(['why']);
});

test('of the takes that are too far from the others, only the furthest is named', () => {
  const lessons = ['why', '1'].map((name) => ({ name, takes: asTakes([word, word, word]) }));
  const words = [{ takeDistances: [0.2, 0.9, 0.3] }, { takeDistances: [1.1, 1.8, 0.1] }];
  expect(reviewTakes(lessons, { labels: ['1', 'why'], words })).toMatch(/^Take 4 of “why” is unlike the others\. Play/);
});
