import { expect, test } from '@playwright/test';

let errors: string[];
test.beforeEach(async ({ page }) => {
  errors = [];
  await page.exposeFunction('noteError', (message: string) => errors.push(message));
  await page.goto('/test/browser/view/page.html');
  // A ResizeObserver's loop is reported only here.
  await page.evaluate(() => addEventListener('error', ({ message }) => noteError(message)));
});
test.afterEach(() => expect(errors).toEqual([]));

// At this ratio a canvas that took its size from its bitmap would grow without end.
test.use({ deviceScaleFactor: 2, viewport: { width: 1000, height: 700 } });

/** Each canvas's size in CSS pixels, and the width that its bitmap is for. */
const sizesOf = (canvases) => () =>
  canvases.evaluate(async (canvases) => {
    await bench.settle();
    return canvases.map((canvas) => [canvas.offsetWidth, canvas.offsetHeight, canvas.width / devicePixelRatio]);
  });

test('a canvas has the size that CSS or its attributes give it, or else a useful one', async ({ page }) => {
  const canvases = await page.evaluateHandle(() => {
    const styles = ['', 'width: 100%', 'height: 100px', 'width: 1500px', 'padding: 10px; border: 2px solid'];
    const sized = Object.assign(bench.addCanvas(''), { width: 330, height: 110 });
    bench.createSpectrogram(sized, new bench.Source(['power'], bench.CONFIG), { feature: 'power' });
    const shrinksToFit = document.body.appendChild(document.createElement('div'));
    shrinksToFit.style.cssText = 'width: fit-content; padding: 20px';
    const held = shrinksToFit.appendChild(document.createElement('canvas'));
    bench.createBars(held, new bench.Source(['power'], bench.CONFIG), { feature: 'power' });
    return [...styles.map((style) => bench.open({}, { style }).canvas), sized, held];
  });
  await expect.poll(sizesOf(canvases)).toEqual([
    [800, 400, 800],
    [1000, 500, 1000],
    [200, 100, 200],
    [1500, 750, 1500],
    [824, 424, 800],
    [330, 110, 330],
    [800, 400, 800],
  ]);
  await page.setViewportSize({ width: 390, height: 700 });
  await expect.poll(sizesOf(canvases)).toEqual([
    [390, 195, 390],
    [390, 195, 390],
    [200, 100, 200],
    [1500, 750, 1500],
    [414, 219, 390],
    [330, 110, 330],
    [350, 175, 350],
  ]);
});

test("the page's CSS wins: under a media query, in a layer, and on a canvas attached later", async ({ page }) => {
  await page.addStyleTag({
    content: `@layer base, utilities;
      canvas { display: block; width: 300px }
      @media (max-width: 500px) { .query { aspect-ratio: 1 } }
      @layer utilities { @media (max-width: 500px) { .layered { aspect-ratio: 3 / 2 } } }
      .late { aspect-ratio: 3 }`,
  });
  const canvases = await page.evaluateHandle(async () => {
    const source = new bench.Source(['power'], bench.CONFIG);
    const canvases = ['query', 'layered', 'late', 'shadowed'].map((className, index) => {
      const canvas = Object.assign(document.createElement('canvas'), { className });
      if (index < 2) document.body.append(canvas);
      bench.createSpectrogram(canvas, source, { feature: 'power' });
      return canvas;
    });
    await bench.settle();
    const holder = document.createElement('div');
    const shadow = holder.attachShadow({ mode: 'open' });
    shadow.innerHTML = '<div style="width: 240px"></div>';
    shadow.firstChild.append(canvases[3]);
    document.body.append(canvases[2], holder);
    return canvases;
  });
  const attachedLater = [
    [300, 100, 300],
    [240, 120, 240],
  ];
  await expect.poll(sizesOf(canvases)).toEqual([[300, 150, 300], [300, 150, 300], ...attachedLater]);
  await page.setViewportSize({ width: 400, height: 700 });
  await expect.poll(sizesOf(canvases)).toEqual([[300, 300, 300], [300, 200, 300], ...attachedLater]);
});

test('a canvas that widens its own parent comes to rest', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  const rewrites = await page.evaluate(async () => {
    document.body.style.width = 'fit-content';
    bench.open({}, { style: 'border: 2px solid' });
    for (let round = 0; round < 2; round++) await bench.settle();
    let rewrites = 0;
    document.adoptedStyleSheets[0].replaceSync = () => rewrites++;
    for (let round = 0; round < 2; round++) await bench.settle();
    return rewrites;
  });
  expect(rewrites).toBe(0);
});

for (const create of ['createSpectrogram', 'createBars']) {
  test(`${create} ends with its signal, yields once its source has closed, and works behind a Proxy`, async ({
    page,
  }) => {
    const seen = await page.evaluate(async (create) => {
      const canvas = bench.addCanvas();
      const asFound = canvas.outerHTML;
      const isBlank = async () => (await bench.find(canvas, [255, 0, 0])).length === 0;
      const options = { feature: 'chroma', colorMap: ['red', 'red'], range: [0, 1] };
      const open = (signal) => {
        const source = bench.scripted({ chroma: { width: 12, unit: '' } });
        const view = new Proxy(bench[create](canvas, source, { ...options, signal }), {});
        source.emit(10, () => ({ chroma: new Float32Array(12).fill(1) }));
        return { source, view };
      };

      const controller = new AbortController();
      const first = open(controller.signal);
      first.view.frozen = true;
      first.view.update({ label: 'Mine' });
      const running = [await isBlank(), first.view.frozen, canvas.ariaLabel];
      controller.abort();
      const sheets = document.adoptedStyleSheets.length;
      const aborted = [await isBlank(), first.source.listeners.size, canvas.outerHTML === asFound, sheets];

      const second = open();
      second.source.state = 'closed';
      const closed = [await isBlank(), (await second.view.toPng()).type];
      open();
      second.view.dispose();
      return { running, aborted, closed, replaced: [await isBlank(), second.source.listeners.size] };
    }, create);
    expect(seen).toEqual({
      running: [false, true, 'Mine'],
      aborted: [true, 0, true, 0],
      closed: [false, 'image/png'],
      replaced: [false, 0],
    });
  });
}

test('a view whose canvas and source were dropped is freed without dispose', async ({ page }) => {
  await page.evaluate(async () => {
    const canvas = bench.addCanvas();
    bench.createSpectrogram(canvas, bench.scripted({ chroma: { width: 12, unit: '' } }), { feature: 'chroma' });
    await bench.settle();
    canvas.remove();
    await bench.settle();
  });
  const sheetsAfterCollecting = async () => {
    await page.requestGC();
    return page.evaluate(() => document.adoptedStyleSheets.length);
  };
  await expect.poll(sheetsAfterCollecting).toBe(0);
});

test('views whose sources have closed leave no listener on the window or on a signal', async ({ page }) => {
  const session = await page.context().newCDPSession(page);
  const countListeners = async (expression: string, wanted: string) => {
    const { result } = await session.send('Runtime.evaluate', { expression });
    const { listeners } = await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId });
    return listeners.filter(({ type }) => type === wanted).length;
  };
  const counts = async () => [await countListeners('window', 'resize'), await countListeners('signal', 'abort')];
  await page.evaluate(async () => {
    window.signal = new AbortController().signal;
    for (let count = 0; count < 3; count++) {
      const source = bench.scripted({ chroma: { width: 12, unit: '' } });
      bench.createSpectrogram(bench.addCanvas(''), source, { feature: 'chroma', signal });
      source.state = 'closed';
    }
    await bench.settle();
  });
  expect(await counts()).toEqual([1, 3]);
  await page.evaluate(() => {
    document.body.replaceChildren();
    return bench.settle();
  });
  await expect.poll(() => page.requestGC().then(counts)).toEqual([0, 0]);
});
