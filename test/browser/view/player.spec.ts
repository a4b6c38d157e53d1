import { expect, type Page, test } from '@playwright/test';
import { floatWav } from '../../support/wav-file.js';

/** The plot lies from x = 38 to 438. The clip has 2001 frames, which stand for the seconds from −0.005 to 20.005. */
const LEFT = 38;
const WHOLE = [-0.005, 20.005];

async function openPlayer(page: Page, options = {}) {
  await page.goto('/test/browser/view/page.html');
  const wav = Buffer.from(floatWav(new Float32Array(20 * 3000), 3000)).toString('base64');
  await page.evaluate(
    async ([wav, options]) => {
      document.body.style.height = '3000px';
      const samples = new Float32Array(20 * 8000);
      samples.set(bench.tone(1000, 8000, 8000), 10 * 8000);
      const config = { stft: { fftSize: 64, hopSize: 80 } };
      const analysis = bench.analyze(samples, 8000, { features: ['power'], config });
      const media = new Audio(`data:audio/wav;base64,${wav}`);
      await new Promise((resolve) => media.addEventListener('canplaythrough', resolve));
      const canvas = bench.addCanvas('width: 490px; height: 200px');
      const reported = [];
      const onTimeRangeChange = (range) => reported.push(range);
      const colorMap = ['black', 'grey'];
      const all = { feature: 'power', colorMap, media, onTimeRangeChange, ...options };
      Object.assign(window, { media, canvas, reported, view: bench.createSpectrogram(canvas, analysis, all) });
    },
    [wav, options],
  );
}

const expectRange = (page: Page, range: number[]) =>
  expect.poll(() => page.evaluate('view.timeRange')).toEqual(range.map((time) => expect.closeTo(time, 3)));

/** The middle of the playhead's two white columns. */
const playheadX = (page: Page) =>
  page.evaluate(async () => (await bench.find(canvas, [255, 255, 255])).find(({ y }) => y === 100)?.x + 1);

test('a time range shows just its part, and times map to pixels and back', async ({ page }) => {
  await openPlayer(page, { media: undefined, timeRange: [9, 13] });
  const seen = await page.evaluate(async () => {
    const { tickY, gaps, barLabels, labels } = await bench.look(canvas);
    const isLoud = [135, 141, 235, 241].map((x) => view.read(x, tickY('1k')).value > 1);
    const mapped = [view.xAt(10), view.timeAt(338), labels.find(({ text }) => text === '12 s').x];
    view.update({ timeRange: [0, 2] });
    const silentBar = (await bench.look(canvas)).barLabels;
    view.update({ timeRange: [18, 22] });
    const pastEnd = (await bench.look(canvas)).gaps;
    return { isLoud, mapped, gaps, isSameBar: String(silentBar) === String(barLabels), pastEnd, role: canvas.role };
  });
  expect(seen).toMatchObject({ isLoud: [false, true, true, false], mapped: [138, 12, 338], gaps: [], isSameBar: true });
  expect([seen.pastEnd[0], seen.pastEnd.length, seen.role]).toEqual([200, 200, 'img']);
});

test('zooming in on a long clip shows each frame by itself', async ({ page }) => {
  await page.goto('/test/browser/view/page.html');
  const times = await page.evaluate(() => {
    const config = { stft: { fftSize: 16, hopSize: 8 } };
    const analysis = bench.analyze(bench.noise(160_000), 8000, { features: ['power'], config });
    const view = bench.createSpectrogram(bench.addCanvas(), analysis, { feature: 'power', timeRange: [15, 15.01] });
    return [15.001, 15.002, 15.003].map((time) => view.read(view.xAt(time), 200).time);
  });
  expect(times).toEqual([15.001, 15.002, 15.003].map((time) => expect.closeTo(time, 6)));
});

test('the wheel, a drag and the keys zoom and pan, within the clip', async ({ page }) => {
  await openPlayer(page, { timeRange: [4, 12] });
  await page.mouse.move(LEFT + 100, 100);
  await page.mouse.wheel(0, -240);
  await expectRange(page, [5, 9]);
  await page.mouse.wheel(100, 0);
  await expectRange(page, [6, 10]);
  await page.mouse.down();
  await page.mouse.move(LEFT + 300, 100, { steps: 2 });
  await page.mouse.up();
  await expectRange(page, [4, 8]);
  expect(await page.evaluate('[media.currentTime, scrollY, canvas.role]')).toEqual([0, 0, 'application']);

  for (const [key, range] of [
    ['ArrowRight', [4.4, 8.4]],
    ['+', [5.4, 7.4]],
    ['End', [18.005, 20.005]],
    ['-', [16.005, 20.005]],
    ['Home', [-0.005, 3.995]],
    ['ArrowLeft', [-0.005, 3.995]],
    ['0', WHOLE],
  ]) {
    await page.keyboard.press(key);
    await expectRange(page, range);
  }
  expect(await page.evaluate('reported.at(-1)')).toEqual(await page.evaluate('view.timeRange'));
  // With nothing left to zoom out of, the wheel scrolls the page.
  await page.mouse.wheel(0, 100);
  await expect.poll(() => page.evaluate('scrollY')).toBe(100);

  await page.evaluate('view.dispose()');
  expect(await page.evaluate('canvas.outerHTML')).toBe(
    '<canvas style="display: block; width: 490px; height: 200px;"></canvas>',
  );
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true });

  test('two fingers keep their times as they part, and a tap seeks', async ({ page, context }) => {
    await openPlayer(page, { timeRange: [4, 12] });
    const session = await context.newCDPSession(page);
    const touch = (type: string, ...xs: number[]) =>
      session.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x, id) => ({ x: LEFT + x, y: 100, id })) });
    await touch('touchStart', 150, 250);
    await touch('touchMove', 100, 300);
    await touch('touchEnd');
    await expectRange(page, [6, 10]);
    expect(await page.evaluate('media.currentTime')).toBe(0);
    await page.touchscreen.tap(LEFT + 100, 100);
    await expect.poll(() => page.evaluate('media.currentTime')).toBeCloseTo(7, 3);
  });
});

test('a click seeks, and the view turns the page to follow the playhead', async ({ page }) => {
  await openPlayer(page, { timeRange: [4, 8] });
  await page.mouse.click(LEFT + 390, 100);
  await page.mouse.move(0, 0);
  expect(await page.evaluate('media.currentTime')).toBeCloseTo(7.9, 3);
  expect(await playheadX(page)).toBe(LEFT + 390);

  await page.keyboard.press('Space');
  await page.waitForFunction('reported.length > 0 && (media.pause(), true)');
  const [time, [from, to]] = await page.evaluate('[media.currentTime, view.timeRange]');
  expect(from).toBeGreaterThanOrEqual(7.6);
  expect(to - from).toBeCloseTo(4, 6);
  await expect.poll(() => playheadX(page)).toBeCloseTo(LEFT + 100 * (time - from), -0.5);

  // A seek from the element's own controls brings the view along.
  await page.evaluate('media.currentTime = 2');
  await expectRange(page, [1.6, 5.6]);
  expect(await playheadX(page)).toBe(LEFT + 40);
});
