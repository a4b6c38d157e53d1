import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';

let errors: Error[];
test.beforeEach(({ page }) => {
  errors = [];
  page.on('pageerror', (error) => errors.push(error));
});
test.afterEach(() => expect(errors).toEqual([]));

test('the speech page lists a word, to play and to save', async ({ page }) => {
  await page.goto('/demo/speech/');
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  const player = page.getByLabel('Utterance 1', { exact: true });
  await expect(player).toBeVisible();
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(page.locator('#verdict')).toHaveText('Choose a source');

  // The word lasts 0.76 s, and 0.3 s are kept on each side.
  await expect.poll(() => player.evaluate((audio: HTMLAudioElement) => audio.duration)).toBeGreaterThan(1.2);
  const seconds = await player.evaluate((audio: HTMLAudioElement) => audio.duration);
  expect(seconds).toBeLessThan(1.7);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Save utterance 1').click()]);
  expect(download.suggestedFilename()).toBe('utterance-1.wav');
  expect(readFileSync(await download.path())).toHaveLength(44 + 2 * Math.round(16000 * seconds));
});

test('in strict mode the hook gives each utterance once, to the newest listener', async ({ page }) => {
  await page.goto('/test/support/blank.html');
  await page.evaluate(() => import('/test/browser/speech/react-page.ts').then(() => {}));
  const text = page.locator('p');
  const heard = () => page.evaluate('app.heard');

  await page.evaluate("app.show({ name: 'stale' }); app.beginWord()");
  await expect(text).toHaveText('speaking undefined');
  await page.evaluate("app.show({ name: 'whole' }); app.finishWord()");
  await expect(text).toHaveText('quiet 16000');
  expect(await heard()).toEqual(['whole']);

  await page.evaluate("app.beginWord(); app.show({ name: 'new options', silenceSeconds: 0.5 })");
  await expect.poll(heard).toEqual(['whole', 'new options']);
  await page.evaluate("app.source.reset(); app.beginWord(); app.show(); app.source.reset(); app.show({ name: '' })");

  // As `stop()` of useAnalyzer does.
  await page.evaluate("app.beginWord(); app.source.close(); app.show({ name: 'closed', hasSource: false })");
  await expect.poll(heard).toEqual(['whole', 'new options', 'closed']);
  await expect(text).toHaveText('quiet 16000');
});
