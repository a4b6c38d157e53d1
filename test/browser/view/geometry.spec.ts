import { expect, test } from '@playwright/test';

test.use({ deviceScaleFactor: 2, viewport: { width: 1000, height: 700 } });
test.beforeEach(({ page }) => page.goto('/test/browser/view/page.html'));

/** The style of a canvas's parent, and of the canvas. Each is set while the view is on show. */
const GEOMETRIES = [
  ['', 'zoom: 1.5'],
  ['zoom: 0.75', 'zoom: 2; padding: 7px 30px; border: 9px solid'],
  ['', 'padding: 5%'],
  ['', 'box-sizing: border-box; padding-left: 50px; border-left: 20px solid'],
  ['transform: scale(0.8); zoom: 1.25', 'rotate: 20deg'],
  ['', 'scale: -1 1'],
  ['direction: rtl', 'padding-inline-start: 40px'],
  ['writing-mode: vertical-rl', ''],
  ['', 'object-fit: none; object-position: 40px 0'],
];

test('in any CSS geometry, a click on what is drawn at 5 s seeks to 5 s', async ({ page }) => {
  await page.evaluate(() => {
    const parent = document.body.appendChild(document.createElement('div'));
    const canvas = parent.appendChild(bench.addCanvas());
    const clip = bench.scriptedClip(2000);
    const media = bench.silentMedia();
    const marks = [{ times: [4.98, 5, 5.02], color: 'red' }];
    const view = bench.createSpectrogram(canvas, clip, { feature: 'chroma', colorMap: 'grey', media, marks });
    canvas.onclick = ({ offsetX }) => Object.assign(window, { clickedTime: view.timeAt(offsetX) });
    Object.assign(window, { canvas, media });
  });
  for (const [parentStyle, style] of GEOMETRIES) {
    const name = `${parentStyle} > ${style}`;
    const sharpness = await page.evaluate(
      async ([parentStyle, style]) => {
        canvas.parentElement.style.cssText = `width: 600px; ${parentStyle}`;
        canvas.style.cssText = `width: 490px; height: 100px; ${style}`;
        await bench.settle();
        const { paddingLeft, paddingRight } = getComputedStyle(canvas);
        const width = canvas.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight);
        return canvas.width / (width * canvas.currentCSSZoom);
      },
      [parentStyle, style],
    );
    expect(sharpness, name).toBeCloseTo(2, 1);
    // Only a screenshot says where the mark really is.
    const screenshot = await page.screenshot({ scale: 'css', clip: { x: 0, y: 0, width: 1000, height: 220 } });
    const [x, y] = await page.evaluate(async (png) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      let [sumX, sumY, count] = [0, 0, 0];
      for (let at = 0; at < data.length / 4; at++) {
        if (data[4 * at] - data[4 * at + 1] < 100) continue;
        sumX += at % image.width;
        sumY += Math.floor(at / image.width);
        count++;
      }
      return [sumX / count + 0.5, sumY / count + 0.5];
    }, screenshot.toString('base64'));
    expect(x, `${name}: the mark is on the screen`).not.toBeNaN();
    await page.mouse.click(x, y);
    const times = await page.evaluate('[media.currentTime, clickedTime]');
    // The playhead and the cross-hairs would hide the mark.
    await page.evaluate('media.currentTime = 0');
    await page.mouse.move(0, 690);
    // A CSS pixel is a twentieth of a second.
    for (const time of times) expect(Math.abs(time - 5), name).toBeLessThan(0.1);
  }
});

test('a bare canvas fits its room under a zoom, and through parents that have no width', async ({ page }) => {
  const widths = await page.evaluate(async () => {
    document.body.innerHTML = `<div style="width: 300px">
      <canvas style="zoom: 2"></canvas> <span><canvas></canvas></span> <p style="display: contents"><canvas></canvas></p>
    </div>`;
    const canvases = [...document.querySelectorAll('canvas')];
    for (const canvas of canvases) bench.createWaveform(canvas, bench.scriptedClip(100));
    await bench.settle();
    return canvases.map((canvas) => canvas.getBoundingClientRect().width);
  });
  expect(widths).toEqual([300, 300, 300]);
});

test('a canvas too wide for a bitmap is drawn coarser, and one of a pixel or none is no error', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const clip = bench.scriptedClip(2000);
    const seen = [];
    for (const style of ['width: 40000px; height: 10px', 'width: 1px; height: 1px', 'width: 0; height: 0']) {
      const canvas = bench.addCanvas(style);
      const view = bench.createWaveform(canvas, clip, { color: 'red' });
      const isDrawn = (await bench.find(canvas, [255, 0, 0])).length > 0;
      seen.push([isDrawn, view.timeAt(canvas.offsetWidth)]);
    }
    return seen;
  });
  expect(seen).toEqual([
    [true, expect.closeTo(20)],
    [true, expect.closeTo(20)],
    [true, expect.any(Number)],
  ]);
});
