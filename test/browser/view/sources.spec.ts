import { expect, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';

test.use({ deviceScaleFactor: 2, launchOptions: chromiumOptions('--autoplay-policy=no-user-gesture-required') });
test.beforeEach(({ page }) => page.goto('/test/browser/view/page.html'));

test('a Worker draws from a reader, and follows the size and colour of the canvas in the page', async ({ page }) => {
  const opened = await page.evaluateHandle(async () => {
    const analyzer = await bench.listenToTone(1000);
    const element = bench.addCanvas();
    const canvas = bench.transferCanvas(element);
    const reader = analyzer.createReader();
    const worker = new Worker('./draw-worker.ts', { type: 'module' });
    worker.postMessage({ canvas, reader }, [...canvas.transfer, ...reader.transfer]);
    const ask = (message) => {
      worker.postMessage(message);
      return new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data), { once: true }));
    };
    /** Where the tone lies on the screen, from 0 at the bottom of the plot to 1 at the top. */
    const toneHeight = async () => {
      const copy = Object.assign(document.createElement('canvas'), { width: element.width, height: element.height });
      copy.getContext('2d').drawImage(element, 0, 0);
      const { top, height, peakY } = await bench.look(copy);
      return 1 - (peakY(0.95) - top) / height;
    };
    return { element, ask, toneHeight };
  });
  const seen = () =>
    opened.evaluate(async ({ element, toneHeight }) => [
      [element.offsetWidth, element.width],
      await toneHeight().catch(String),
    ]);
  // The mel axis runs to half a bin past 8 kHz.
  const height = expect.closeTo(Math.log1p(1000 / 700) / Math.log1p(8008 / 700), 2);
  await expect.poll(seen).toEqual([[490, 980], height]);
  await expect(page.getByRole('img')).toHaveAccessibleName('Spectrogram of power over the last 1 seconds');

  await opened.evaluate(({ element }) => element.style.setProperty('width', '300px'));
  await expect.poll(seen).toEqual([[300, 600], height]);
  const ask = (colorMap) => opened.evaluate(({ ask }, colorMap) => ask({ colorMap }), colorMap);
  expect(await ask(['red', 'blue'])).toEqual({ width: 600, height: 880 });
  expect(await ask(['red', 'bleu'])).toEqual({ refusal: expect.stringContaining("colorMap[1] is 'bleu'") });
});

test('a plain OffscreenCanvas is drawn at the size that its owner gives it', async ({ page }) => {
  const times = await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(100, 50);
    const source = new bench.Source(['power'], bench.CONFIG);
    const view = bench.createSpectrogram(canvas, source, { feature: 'power', axes: false, seconds: 1 });
    const times = [];
    for (const width of [100, 400]) {
      canvas.width = width;
      source.play(1000, 1);
      await bench.settle();
      times.push([
        view.timeAt(width) - view.timeAt(0),
        canvas.getContext('2d').getImageData(width - 1, 9, 1, 1).data[3],
      ]);
    }
    return times;
  });
  expect(times).toEqual([
    [expect.closeTo(1), 255],
    [expect.closeTo(1), 255],
  ]);
});

test('a view asks to be woken only as often as its picture moves, and still draws the last frames', async ({
  page,
}) => {
  const { paces, newest } = await page.evaluate(async () => {
    const source = bench.scripted({ chroma: { width: 12, unit: '' } });
    const batches = new Set();
    const { subscribe } = source;
    Object.assign(source, {
      info: { ...source.info, transport: 'messages' },
      poll() {},
      subscribe(listener, options) {
        batches.add(options);
        const unsubscribe = subscribe(listener);
        return () => batches.delete(options) && unsubscribe();
      },
    });
    const canvas = bench.addCanvas('width: 200px; height: 20px');
    const options = { feature: 'chroma', axes: false, seconds: 4, range: [0, 1], colorMap: ['black', 'red'] };
    const view = bench.createSpectrogram(canvas, source, options);
    const emit = (count, value) => source.emit(count, () => ({ chroma: new Float32Array(12).fill(value) }));
    const pace = () => Math.min(...[...batches].map(({ batchSeconds }) => batchSeconds));
    const paces = [];
    for (const change of [() => {}, () => view.update({ frameRate: 10 }), () => view.update({ seconds: 200 })]) {
      change();
      await bench.settle();
      paces.push(pace());
    }
    view.update(options);
    await bench.settle();
    // As in a hidden tab, no animation frame comes between these frames.
    emit(201, 0);
    paces.push(pace());
    await bench.settle();
    paces.push(pace());

    // Too few for a draw of their own.
    emit(2, 1);
    let newest = [];
    while (newest.length === 0) newest = await bench.find(canvas, [255, 0, 0]);
    view.frozen = true;
    await bench.settle();
    paces.push(pace());
    view.dispose();
    return { paces: [...paces, batches.size], newest: newest.at(-1).x };
  });
  expect(paces).toEqual([1 / 30, 0.1, 0.5, 5, 0.1, 5, 0]);
  expect(newest).toBe(399);
});

test('an analyzer loses no frame to a change of pace, and an extractor is a source too', async ({ page }) => {
  const { gaps, fromExtractor } = await page.evaluate(async () => {
    const options = { feature: 'power', colorMap: 'grey', seconds: 0.5 };
    const gaps = [];
    for (const transport of ['shared-memory', 'messages']) {
      const analyzer = await bench.listenToTone(1000, { transport });
      const canvas = bench.addCanvas();
      const view = bench.createSpectrogram(canvas, new Proxy(analyzer, {}), options);
      // Not `stats.delivered`, which also counts the frames from before the view. So slow a batch sets no pace.
      let framesSinceView = 0;
      analyzer.subscribe(() => framesSinceView++, { batchSeconds: 60 });
      for (let turn = 0; framesSinceView < 60; turn++) {
        view.update({ frameRate: turn % 2 ? 10 : 60 });
        await bench.settle();
      }
      await analyzer.close();
      gaps.push((await bench.look(canvas)).gaps);
    }

    const extractor = bench.createExtractor({ inputRate: bench.RATE, features: ['power'], config: bench.CONFIG });
    const canvas = bench.addCanvas();
    bench.createSpectrogram(canvas, extractor, options);
    const fromExtractor = [];
    for (const [hz, label] of [
      [1000, '1k'],
      [2000, '2k'],
    ]) {
      extractor.push(bench.tone(hz, bench.RATE, bench.RATE));
      extractor.flush();
      const seen = await bench.look(canvas);
      fromExtractor.push(Math.abs(seen.peakY(0.5) - seen.tickY(label)) <= 1);
    }
    return { gaps, fromExtractor };
  });
  expect({ gaps, fromExtractor }).toEqual({ gaps: [[], []], fromExtractor: [true, true] });
});
