import { expect, test } from 'vitest';
import { loadConfig, presets } from '../../../src/index.js';

test('takes a config, or its text as an editor saves it', () => {
  const config = presets.kaldi();
  const text = JSON.stringify(config, null, 2).replaceAll('\n', '\r\n');
  for (const stored of [config, text, `\ufeff${text}`]) expect(loadConfig(stored)).toEqual(config);
});

test.each([
  [{ stft: { window: 'han' } }, "config.stft.window is 'han'"],
  ['{\n"mel": {},\n}', 'not JSON on line 3'],
  [null, 'config is null'],
  [{ ['x'.repeat(5_000_000)]: 1 }, 'is not an option'],
])('refuses bad config %#', (stored, words) => {
  expect(() => loadConfig(stored)).toThrow(words);
});
