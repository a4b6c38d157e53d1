import { expect, test } from '@playwright/test';

test.beforeEach(({ page }) => page.goto('/test/browser/view/page.html'));

test('one sample is drawn at its time and height, live and in a clip, however frames are centred', async ({ page }) => {
  const results = await page.evaluate(async () => {
    const samples = new Float32Array(16000);
    samples[8030] = 0.5;
    samples[8031] = -0.25;
    const results = [];
    for (const center of [true, false]) {
      const setup = { features: ['peaks'], config: { stft: { fftSize: 1024, hopSize: 80, center } } };
      const extractor = bench.createExtractor({ inputRate: 16000, ...setup });
      for (const source of [extractor, bench.analyze(samples, 16000, setup)]) {
        const canvas = bench.addCanvas('width: 800px; height: 200px');
        const seconds = source === extractor ? 1 : undefined;
        const view = bench.createWaveform(canvas, source, { axes: false, color: 'red', range: [-1, 1], seconds });
        if (source === extractor) extractor.push(samples);
        const spike = (await bench.find(canvas, [255, 0, 0])).filter(({ y }) => Math.abs(y - 100) > 1);
        const [first, last] = [spike[0], spike.at(-1)];
        const { min, max } = view.read(first.x, 0);
        results.push({ rows: [first.y, last.y + 1], times: [view.timeAt(first.x), view.timeAt(last.x + 1)], min, max });
      }
    }
    return results;
  });
  // Samples 8000 to 8080 are one hop, and a pixel is 1.25 ms.
  const times = [0.5, 0.505].map((time) => expect.closeTo(time, 2.55));
  expect(results).toEqual(Array(4).fill({ rows: [50, 125], times, min: -0.25, max: 0.5 }));
});

test('bars keep to their times, miss no peak, and change colour at the playhead', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const clip = bench.scriptedClip(400);
    // In the gap after the bar that starts at 1.2 s.
    clip.whole.peaks.set([-0.4, 0.4], 2 * 125);
    const canvas = bench.addCanvas('width: 200px; height: 100px');
    const look = { axes: false, barWidth: 2, barGap: 4, color: 'red', playedColor: 'lime' };
    const view = bench.createWaveform(canvas, clip, { ...look, timeRange: [0, 2], media: bench.silentMedia(1) });
    const columns = async (color, row) =>
      (await bench.find(canvas, color)).filter(({ y }) => y === row).map(({ x }) => x);
    const [played, unplayed] = [await columns([0, 255, 0], 50), await columns([255, 0, 0], 50)];
    const tall = await columns([255, 0, 0], 0);
    view.update({ timeRange: [0.05, 2.05] });
    return {
      played: [played.slice(0, 4), played.at(-1)],
      unplayed: unplayed[0],
      tall,
      panned: await columns([255, 0, 0], 0),
    };
  });
  // The playhead covers the columns 99 and 100.
  expect(seen).toEqual({ played: [[2, 3, 8, 9], 98], unplayed: 104, tall: [122, 123], panned: [117, 118] });
});

test('a live waveform leaves a gap for a loss, and its range follows the loudest on show', async ({ page }) => {
  const { gaps, ranges } = await page.evaluate(async () => {
    const source = bench.scripted({ peaks: { width: 2, unit: '' } });
    const canvas = bench.addCanvas('width: 490px; height: 100px');
    const view = bench.createWaveform(canvas, source, { seconds: 4 });
    const ranges = [];
    for (const size of [0.001, 0.65, 0.3]) {
      source.emit(401, () => ({ peaks: Float32Array.of(-size, 0) }));
      await bench.settle();
      ranges.push(bench.labels.get(canvas)[0].text);
    }
    source.emit(100, (index) => ({ peaks: Float32Array.of(0, 0), time: index / 100 + 0.2 }));
    return { ranges, gaps: [...Array(400).keys()].filter((x) => !view.read(38 + x, 50)) };
  });
  expect(ranges).toEqual(['0.1', '0.7', '0.3']);
  expect(gaps).toEqual(Array.from({ length: 20 }, (_, x) => 280 + x));
});

test('a waveform and the spectrograms of its clip move together, and spectrograms alone do not', async ({ page }) => {
  await page.evaluate(() => {
    const clip = bench.scriptedClip(2000);
    const add = () => bench.addCanvas('width: 490px; height: 100px');
    const heard = [];
    const spectrogram = (source, options) => bench.createSpectrogram(add(), source, { feature: 'chroma', ...options });
    const views = [
      spectrogram(clip, { interactive: true, timeRange: [4, 12] }),
      spectrogram({ ...clip }, { onTimeRangeChange: (range) => heard.push(range) }),
      spectrogram(clip, { linked: false }),
      spectrogram(bench.scriptedClip(2000)),
    ];
    const addWaveform = () => views.push(bench.createWaveform(add(), clip, { interactive: true }));
    Object.assign(window, { views, heard, addWaveform });
  });
  const ranges = () => page.evaluate('views.map(({ timeRange }) => timeRange.map(Math.round).join("-")).join(" ")');
  expect(await ranges()).toBe('4-12 0-20 0-20 0-20');
  await page.evaluate('addWaveform()');
  expect(await ranges()).toBe('4-12 4-12 0-20 0-20 4-12');
  await page.getByRole('application', { name: /Waveform/ }).press('+');
  expect(await ranges()).toBe('6-10 6-10 0-20 0-20 6-10');
  await page.getByRole('application', { name: /Spectrogram/ }).press('Home');
  expect(await ranges()).toBe('0-4 0-4 0-20 0-20 0-4');
  expect(await page.evaluate('[heard.length, views[0].xAt(3), views[4].xAt(3)]')).toEqual([2, 338, 338]);
  await page.evaluate('views[1].update({ timeRange: [1, 2] })');
  expect(await ranges()).toBe('1-2 1-2 0-20 0-20 1-2');
  await page.evaluate('views.pop().dispose(), views[0].update({ timeRange: undefined })');
  expect(await ranges()).toBe('0-20 1-2 0-20 0-20');
});

test('a waveform refuses what it cannot draw', async ({ page }) => {
  const messages = await page.evaluate(() => {
    const live = bench.scripted({ peaks: { width: 2, unit: '' } });
    const attempts = [
      [bench.scripted({ chroma: { width: 12, unit: '' } })],
      [bench.scripted({ peaks: { width: 3, unit: '' } })],
      [live, { playedColor: 'red' }],
      [live, { linked: true }],
      [live, { barGap: 1 }],
      [live, { color: 'var(--accent)' }],
      [live, { colorMap: 'magma' }],
    ];
    return attempts.map((attempt) => bench.refusal(() => bench.createWaveform(bench.addCanvas(), ...attempt)));
  });
  const expected = [
    /^invalid-option: .*'peaks', which the source lacks/,
    /^invalid-input: .*width 3/,
    /^invalid-option: playedColor has no effect/,
    /^invalid-option: linked has no effect/,
    /^invalid-option: barGap has no effect/,
    /^invalid-option: color is 'var\(--accent\)'/,
    /^invalid-option: colorMap is not an option/,
  ];
  expect(messages).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
