import { expect, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';

test.use({ launchOptions: chromiumOptions('--autoplay-policy=no-user-gesture-required') });

test.beforeEach(async ({ page }) => {
  await page.goto('/test/support/blank.html');
  await page.evaluate(() => import('/test/browser/view/react-life-page.ts').then(() => {}));
});

test('the hook follows a ref that only a child changes', async ({ page }) => {
  const state = page.locator('h1');
  await page.evaluate("app.show('visible', { hearsElement: true, startsIn: 'effect' })");
  await expect(state).toHaveText('starting');
  for (const key of ['first', 'second']) {
    const before = await page.evaluateHandle('app.result.analyzer');
    await page.evaluate((key) => app.setAudioKey(key), key);
    await page.waitForFunction((before) => app.result.analyzer && app.result.analyzer !== before, before);
    await page.evaluate(async () => {
      for await (const { rms } of app.result.analyzer.frames()) if (rms > 0.5) return;
    });
  }
  await page.evaluate('app.setAudioKey(undefined)');
  await expect(state).toHaveText('starting');
});

test('a hidden component opens no microphone', async ({ page }) => {
  // Hidden from the start, hidden later, and unmounted while hidden.
  for (const modes of [['hidden'], ['visible', 'hidden'], [undefined]]) {
    for (const mode of modes) await page.evaluate((mode) => app.show(mode), mode);
    await page.waitForFunction('app.result');
    expect(await page.evaluate('app.result.start().then(() => app.tracks.length)')).toBe(0);
  }
});

for (const startsIn of ['effect', 'layout effect']) {
  test(`a child's ${startsIn} starts it each time that it is shown`, async ({ page }) => {
    for (const mode of ['visible', 'hidden', 'visible', undefined]) {
      await page.evaluate(([mode, startsIn]) => app.show(mode, { startsIn }), [mode, startsIn]);
      await expect.poll(() => page.evaluate('app.liveTracks()')).toBe(mode === 'visible' ? 1 : 0);
    }
  });
}
