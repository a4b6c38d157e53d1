import { expect, type Page, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';

test.use({ launchOptions: chromiumOptions('--autoplay-policy=no-user-gesture-required') });

let problems: string[];
test.beforeEach(async ({ page }) => {
  problems = [];
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.route('**/favicon.ico', (route) => route.fulfill());
  await page.goto('/test/support/blank.html');
  await page.evaluate(() => import('/test/browser/view/react-page.ts').then(() => {}));
});
test.afterEach(() => expect(problems).toEqual([]));

const show = (page: Page, name?: string, props?: object) =>
  page.evaluate(([name, props]) => app.show(name, props), [name, props]);
const expectState = (page: Page, state: string) => expect(page.locator('h1')).toHaveText(state);
const expectMicrophones = (page: Page, count: number) =>
  expect.poll(() => page.evaluate('app.liveTracks()')).toBe(count);

test('in strict mode it holds one microphone, does not render for frames, and lets go on unmounting', async ({
  page,
}) => {
  await show(page, 'Listener', { config: { sampleRate: 16000, stft: { fftSize: 512, hopSize: 160 } } });
  await expectState(page, 'running');
  await expectMicrophones(page, 1);
  await expect(page.locator('p')).not.toBeEmpty();
  const { renders, frames } = await page.evaluate(async () => {
    const { stats } = app.result.analyzer;
    app.renders = { Listener: 0, Level: 0 };
    for await (const { index } of app.result.analyzer.frames()) if (index > stats.delivered + 100) break;
    return { renders: app.renders, frames: app.result.analyzer.stats.delivered - stats.delivered };
  });
  expect(renders.Listener).toBe(0);
  // Five a second is one for 20 frames, and strict mode renders twice.
  expect(renders.Level).toBeLessThanOrEqual(2 * (frames / 20 + 2));
  await expect.poll(() => page.evaluate('app.view.current.read(745, 200)')).toBeDefined();

  await show(page);
  await expectMicrophones(page, 0);
  expect(await page.evaluate('app.result.start().then(() => [app.liveTracks(), app.view.current])')).toEqual([0, null]);

  // Unmounted while the browser is still opening the microphone.
  const opened = await page.evaluate(() => {
    const { getUserMedia } = navigator.mediaDevices;
    navigator.mediaDevices.getUserMedia = (constraints) => {
      app.show();
      return getUserMedia(constraints);
    };
    app.show('Listener');
    return app.tracks.length;
  });
  await page.waitForFunction((opened) => app.tracks.length > opened, opened);
  await expectMicrophones(page, 0);
});

test('it follows its options, and reports failures', async ({ page }) => {
  await show(page, 'Listener', { config: { mel: { bands: 40 } } });
  await expectState(page, 'running');
  const first = await page.evaluateHandle('app.result.analyzer');
  await show(page, 'Listener', { config: { mel: { bands: -1 } } });
  await expect
    .poll(() => page.evaluate('[app.result.state, app.result.error?.code]'))
    .toEqual(['running', 'invalid-option']);
  await show(page, 'Listener', { config: { mel: { bands: 20 } } });
  await expect.poll(() => first.evaluate(({ info }) => info.features.logMel.width)).toBe(20);
  expect(await page.evaluate('app.result.error')).toBeUndefined();

  await show(page, 'Listener', { feature: 'chroma' });
  await expect(page.getByRole('img', { name: /chroma/ })).toHaveCount(2);
  expect(await first.evaluate(({ state }) => state)).toBe('closed');
  await expectMicrophones(page, 1);

  await show(page, 'Listener', { source: null });
  await expectMicrophones(page, 0);
  await expectState(page, 'starting');
  await show(page, 'Listener', { deviceId: 'no such device' });
  await expectState(page, 'idle');
  expect(await page.evaluate('app.result.error.code')).toBe('no-device');

  await show(page, 'Listener');
  await expectState(page, 'idle');
  await page.evaluate('new Promise(requestAnimationFrame).then(app.result.start)');
  await expectState(page, 'running');
  await page.evaluate('app.result.stop()');
  await expectState(page, 'idle');
  await expectMicrophones(page, 0);
});

test("new props reach the view and the canvas, and leave the user's zoom alone", async ({ page }) => {
  await show(page, 'Clip', { timeRange: [0, 0.8], interactive: true });
  await page.getByRole('application').press('+');
  const zoomed = [expect.closeTo(0.2), expect.closeTo(0.6)];
  expect(await page.evaluate('app.view.current.timeRange')).toEqual(zoomed);
  await show(page, 'Clip', { timeRange: [0, 0.8], label: 'Noise', className: 'wide', frozen: true });
  await expect(page.getByRole('img', { name: 'Noise' })).toHaveClass('wide');
  expect(await page.evaluate('[app.view.current.timeRange, app.view.current.frozen]')).toEqual([zoomed, true]);
});

test('an unsized canvas keeps its size as its source comes and goes, and a waveform moves its spectrogram', async ({
  page,
}) => {
  const sizes = () =>
    page.locator('canvas').evaluateAll((all) => all.map((canvas) => [canvas.offsetWidth, canvas.offsetHeight]));
  for (const hasSource of [false, true, false, true]) {
    await show(page, 'Idle', { hasSource });
    await expect(page.locator(hasSource ? 'canvas[role]' : 'canvas:not([role])')).toHaveCount(2);
    expect(await sizes()).toEqual([
      [800, 160],
      [800, 400],
    ]);
  }
  const span = () => page.evaluate('app.view.current.timeRange[1] - app.view.current.timeRange[0]');
  const whole = await span();
  await page.getByRole('application', { name: /^Waveform/ }).press('+');
  expect(await span()).toBeCloseTo(whole / 2, 6);
  await show(page);
  await expect.poll(() => page.evaluate('document.adoptedStyleSheets.length')).toBe(0);
});

test('a media ref that is filled with no render gets its playhead', async ({ page }) => {
  const media = await page.evaluateHandle(() => {
    const media = { current: null };
    app.show('Clip', { media });
    return media;
  });
  await expect(page.getByRole('img')).toBeVisible();
  await media.evaluate((media) => Object.assign(media, { current: new Audio() }));
  await expect(page.getByRole('application')).toBeVisible();
});
