import { expect, test } from '@playwright/test';

test.beforeEach(({ page }) => page.goto('/test/browser/view/page.html'));

test('a growing clip fills in, can be sought in meanwhile, and ends as the finished clip looks', async ({ page }) => {
  await page.evaluate(() => {
    const clip = bench.scriptedClip(40000, 1);
    for (const values of Object.values(clip.whole)) values.set(bench.noise(values.length).map(Math.abs));
    const media = bench.silentMedia();
    const open = (source) => {
      const canvases = [0, 1].map(() => bench.addCanvas('width: 490px; height: 100px'));
      bench.createSpectrogram(canvases[0], source, { feature: 'chroma', colorMap: 'grey', media });
      return { canvases, waveform: bench.createWaveform(canvases[1], source, { media }) };
    };
    Object.assign(window, { clip, media, open, shown: open(clip) });
  });
  const fronts = await page.evaluate(async () => {
    const fronts = [];
    for (const frames of [10000, 10050, 30000]) {
      clip.grow(frames);
      const { gaps } = await bench.look(shown.canvases[0]);
      fronts.push([gaps[0], gaps.length, [...Array(400).keys()].findIndex((x) => !shown.waveform.read(38 + x, 50))]);
    }
    return fronts;
  });
  // A pixel is 100 frames.
  expect(fronts).toEqual([
    [100, 300, 100],
    [101, 299, 101],
    [300, 100, 300],
  ]);
  await page.mouse.click(38 + 350, 150);
  await page.mouse.move(900, 600);
  const ending = await page.evaluate(async () => {
    // As the steps of wholeClip do.
    for (const values of Object.values(clip.whole)) values.set(values.map((value) => value / 4));
    clip.grow(40000);
    const { times, info, peaks, chroma } = clip;
    const finished = open({ times, info, peaks, chroma });
    await bench.settle();
    const isSame = shown.canvases.map((canvas, at) => canvas.toDataURL() === finished.canvases[at].toDataURL());
    return { isSame, listeners: clip.listeners.size, time: media.currentTime };
  });
  expect(ending).toEqual({ isSame: [true, true], listeners: 0, time: expect.closeTo(350) });
});

test('growth reads only the new frames, and stops for a frozen view, a failure and dispose', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const clip = bench.scriptedClip(100000, 50000);
    const canvas = bench.addCanvas('width: 490px; height: 100px');
    const view = bench.createSpectrogram(canvas, clip, { feature: 'chroma', colorMap: 'grey' });
    const front = async () => (await bench.look(canvas)).gaps[0];
    await front();
    // A view that went through the old frames again would show this.
    clip.whole.chroma.fill(9, 0, 12 * 40000);
    clip.grow(60000);
    const fronts = [await front()];
    const { value } = view.read(100, 50);
    view.frozen = true;
    clip.grow(70000);
    fronts.push(await front());
    view.frozen = false;
    fronts.push(await front());
    bench.createWaveform(bench.addCanvas(), clip).dispose();
    const listeners = clip.listeners.size;
    clip.grow(75000, false);
    return { fronts: [...fronts, await front()], value, listeners, end: view.timeRange[1] };
  });
  expect(seen).toEqual({ fronts: [240, 240, 280, 300], value: 0, listeners: 1, end: 1000 });
});

test('an hour reads as a clock, and one frame of it shows at every zoom', async ({ page }) => {
  const steps = await page.evaluate(async () => {
    const clip = bench.scriptedClip(360000);
    clip.whole.chroma.fill(1, 12 * 350025, 12 * 350026);
    const canvas = bench.addCanvas('width: 490px; height: 100px');
    const view = bench.createSpectrogram(canvas, clip, {
      feature: 'chroma',
      colorMap: ['black', 'red'],
      range: [0, 1],
    });
    const steps = [];
    for (const timeRange of [undefined, [3400, 3520], [3480, 3520], [3499, 3503]]) {
      view.update({ timeRange });
      view.read(0, 0);
      const columns = new Set((await bench.find(canvas, [255, 0, 0])).map(({ x }) => x).filter((x) => x < 438));
      const labels = bench.labels.get(canvas).filter(({ y }) => y > 85);
      const offsets = [...columns].map((x) => Math.abs(x + 0.5 - view.xAt(3500.255)) < 1.5);
      steps.push([offsets, labels.map(({ text }) => text).join(' '), canvas.ariaLabel.slice(22)]);
    }
    Object.assign(window, { canvas });
    return steps;
  });
  expect(steps).toEqual([
    [[true], '0:00 10:00 20:00 30:00 40:00 50:00 1:00:00', 'over 1:00:00'],
    [[true], '57:00 57:30 58:00 58:30', 'from 56:40.00 to 58:40.00'],
    [[true], '58:00 58:10 58:20 58:30 58:40', 'from 58:00.00 to 58:40.00'],
    [[true], '58:19 58:20 58:21 58:22 58:23', 'from 58:19.00 to 58:23.00'],
  ]);
  await page.mouse.move(38 + 210, 50);
  const readout = () => page.evaluate(() => bench.labels.get(canvas).find(({ text }) => text.includes('·'))?.text);
  await expect.poll(readout).toMatch(/^58:21\.1[01] {2}·/);
});
