import { expect, test } from '@playwright/test';

test.beforeEach(({ page }) => page.goto('/test/browser/view/page.html'));

const upTo = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);

function expectAtTicks(offsets: number[]) {
  for (const offset of offsets) expect(Math.abs(offset)).toBeLessThanOrEqual(1);
}

test('it scrolls by audio time, however the frames and the display interleave', async ({ page }) => {
  const { gaps, isStill, isSame } = await page.evaluate(async () => {
    const [atOnce, inPieces] = [bench.open({ range: [-20, 40] }), bench.open({ range: [-20, 40] })];
    const play = async (hz, seconds) => {
      atOnce.source.play(hz, seconds);
      for (let piece = 0; piece < 4; piece++) {
        inPieces.source.play(hz, seconds / 4);
        await new Promise(requestAnimationFrame);
      }
    };
    // 100 frames: the first is centred on sample 0, and the last needs 512 samples past its centre.
    await play(1000, 1.024);
    const { gaps } = await bench.look(atOnce.canvas);
    const before = atOnce.canvas.toDataURL();
    await bench.settle();
    const isStill = atOnce.canvas.toDataURL() === before;
    // Round the ring and beyond.
    await play(2000, 5);
    await play(500, 2);
    await bench.settle();
    return { gaps, isStill, isSame: atOnce.canvas.toDataURL() === inPieces.canvas.toDataURL() };
  });
  expect(gaps).toEqual(upTo(0, 300));
  expect({ isStill, isSame }).toEqual({ isStill: true, isSame: true });
});

test('losses are gaps of their own length, and never under a pixel', async ({ page }) => {
  const [wide, narrow] = await page.evaluate(async () => {
    const gaps = [];
    for (const [seconds, lost] of [
      [4, 50],
      [40, 1],
    ]) {
      const { canvas, source, view } = bench.open({ seconds });
      await bench.settle();
      // The last frame is number 100 · seconds + 99, so the middle of the plot is number 50 · seconds + 100.
      const first = 50 * seconds + 100;
      source.play(1000, seconds + 1.024, { loses: ({ index }) => index >= first && index < first + lost });
      const seen = await bench.look(canvas);
      view.update({});
      const redrawn = (await bench.look(canvas)).gaps;
      gaps.push({ gaps: seen.gaps, redrawn, reading: view.read(seen.left + seen.gaps[0], 200) });
    }
    return gaps;
  });
  expect(wide).toEqual({ gaps: upTo(200, 50), redrawn: upTo(200, 50), reading: undefined });
  expect(narrow.gaps).toHaveLength(1);
  expect(Math.abs(narrow.gaps[0] - 200)).toBeLessThanOrEqual(1);
  expect(narrow).toMatchObject({ redrawn: narrow.gaps, reading: undefined });
});

test('the history outlives resizing, hiding and a new pixel ratio', async ({ page }) => {
  const opened = await page.evaluateHandle(() => {
    const opened = bench.open();
    opened.source.play(500, 3);
    opened.source.play(2000, 2);
    return opened;
  });
  const restyle = (style: string) =>
    opened.evaluate(async ({ canvas }, style) => {
      canvas.style.cssText += style;
      await bench.settle();
    }, style);
  const expectHistory = async (size: number[]) => {
    await expect.poll(() => opened.evaluate(({ canvas }) => [canvas.width, canvas.height])).toEqual(size);
    const { gaps, offsets } = await opened.evaluate(async ({ canvas }) => {
      const seen = await bench.look(canvas);
      const low = [0, 0.48].map((at) => seen.peakY(at) - seen.tickY('500'));
      return { gaps: seen.gaps, offsets: [...low, ...[0.53, 1].map((at) => seen.peakY(at) - seen.tickY('2k'))] };
    });
    expect(gaps).toEqual([]);
    expectAtTicks(offsets);
  };
  await restyle('width: 40px; height: 10px');
  await restyle('display: none');
  await restyle('display: block; width: 777px; height: 333px');
  await expectHistory([777, 333]);

  const session = await page.context().newCDPSession(page);
  await session.send('Emulation.setDeviceMetricsOverride', {
    width: 1000,
    height: 700,
    deviceScaleFactor: 2,
    mobile: false,
  });
  await expectHistory([1554, 666]);
});

test('it follows a new config, and keeps the old frames at their frequencies', async ({ page }) => {
  const { offsets, indices, otherUnit, restarted } = await page.evaluate(async () => {
    const { canvas, source, view } = bench.open({ axis: 'linear' });
    source.play(1000, 3);
    await bench.settle();
    source.configure({ sampleRate: 8000, stft: { fftSize: 256, hopSize: 200 } });
    source.play(3000, 2);
    const seen = await bench.look(canvas);
    const offsets = [
      seen.peakY(0.45) - seen.tickY('1k'),
      seen.peakY(0.55) - seen.tickY('3k'),
      seen.tickY('4k') - seen.top - 1.5,
    ];
    const indices = [
      view.read(seen.xAt(0.45), seen.tickY('1k')).index,
      view.read(seen.xAt(0.55), seen.tickY('3k')).index,
    ];

    source.configure(bench.CONFIG, 0);
    source.play(1000, 1.024);
    const restarted = (await bench.look(canvas)).gaps.length;

    view.update({ feature: 'logMel' });
    source.play(1000, 4);
    source.configure({ ...bench.CONFIG, compression: { type: 'ln' } });
    source.play(1000, 1.024);
    const { gaps, barLabels } = await bench.look(canvas);
    return { offsets, indices, restarted, otherUnit: [gaps.length, barLabels.includes('dB')] };
  });
  expectAtTicks(offsets);
  expect(indices).toEqual([64, 96]);
  expect(restarted).toBe(300);
  expect(otherUnit).toEqual([300, false]);
});

test('a frozen picture stands still, can be resized, and thaws with no gap', async ({ page }) => {
  const { isStill, label, offsets, gaps } = await page.evaluate(async () => {
    const { canvas, source, view } = bench.open();
    source.play(500, 5);
    view.frozen = true;
    await bench.settle();
    const before = canvas.toDataURL();
    source.play(2000, 6);
    await bench.settle();
    const [isStill, label] = [canvas.toDataURL() === before, canvas.ariaLabel];
    canvas.style.width = '600px';
    const resized = await bench.look(canvas);
    view.frozen = false;
    const thawed = await bench.look(canvas);
    const offsets = [0, 1].flatMap((at) => [
      resized.peakY(at) - resized.tickY('500'),
      thawed.peakY(at) - thawed.tickY('2k'),
    ]);
    return { isStill, label, offsets, gaps: [...resized.gaps, ...thawed.gaps] };
  });
  expect({ isStill, gaps }).toEqual({ isStill: true, gaps: [] });
  expect(label).toBe('Spectrogram of power over the last 4 seconds, frozen');
  expectAtTicks(offsets);
});

test('a new frame costs no more with a long history than with a short one', async ({ page }) => {
  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  await page.reload();
  /** How many blocks of the view's code, loop bodies among them, have run since the last call. */
  const countBlocks = async () => {
    const { result } = await session.send('Profiler.takePreciseCoverage');
    const functions = result
      .filter(({ url }) => url.includes('/standalone/view.js'))
      .flatMap((script) => script.functions);
    return functions.flatMap(({ ranges }) => ranges).reduce((sum, { count }) => sum + count, 0);
  };
  const costs = [];
  for (const seconds of [4, 40]) {
    // Four frames to a pixel in both, so that only the length of the history differs.
    const opened = await page.evaluateHandle(async (seconds) => {
      const style = `width: ${90 + 25 * seconds}px; height: 100px`;
      const opened = bench.open({ feature: 'logMel', seconds }, { style });
      opened.source.play(1000, seconds + 1);
      await bench.settle();
      return opened;
    }, seconds);
    await countBlocks();
    await opened.evaluate(async ({ source }) => {
      for (let draw = 0; draw < 5; draw++) {
        source.play(1000, 0.04);
        await bench.settle();
      }
    });
    costs.push(await countBlocks());
  }
  expect(costs[0]).toBeGreaterThan(20 * 60);
  expect(costs[1] / costs[0]).toBeCloseTo(1, 1);
  console.log(`Blocks run for 20 frames: ${costs[0]} after 4 s of history, ${costs[1]} after 40 s`);
});

test('dispose gives the canvas back as it was', async ({ page }) => {
  const result = await page.evaluate(async () => {
    const canvas = bench.addCanvas();
    const before = canvas.outerHTML;
    const source = new bench.Source(['power'], bench.CONFIG);
    const view = bench.createSpectrogram(canvas, source, { feature: 'power', label: 'A tone' });
    const named = [canvas.role, canvas.ariaLabel];
    source.play(1000, 1);
    await bench.settle();
    source.play(1000, 1);
    view.dispose();
    view.dispose();
    const isRestored = canvas.outerHTML === before;
    canvas.style.width = '200px';
    canvas.dispatchEvent(new PointerEvent('pointermove'));
    await bench.settle();
    const isBlank = canvas.toDataURL() === document.createElement('canvas').toDataURL();
    const listeners = source.listeners.size;
    canvas.ariaLabel = 'Mine';
    bench.createSpectrogram(canvas, source, { feature: 'power' });
    return { named, isRestored, isBlank, listeners, label: canvas.ariaLabel };
  });
  expect(result).toEqual({ named: ['img', 'A tone'], isRestored: true, isBlank: true, listeners: 0, label: 'Mine' });
});

test('bad input is refused with its cause and remedy, and harms no running view', async ({ page }) => {
  const { messages, gaps } = await page.evaluate(async () => {
    const { createSpectrogram, addCanvas } = bench;
    const { canvas, source, view } = bench.open();
    source.play(1000, 5);
    const clip = bench.analyze(bench.noise(4000), bench.RATE, { features: ['logMel'] });
    const feature = 'logMel';
    const taken = addCanvas();
    taken.getContext('bitmaprenderer');
    const disposed = bench.open().view;
    disposed.dispose();
    const attempts = [
      () => createSpectrogram(null, source, { feature }),
      () => createSpectrogram(canvas, source, { feature }),
      () => createSpectrogram(taken, source, { feature }),
      () => createSpectrogram(addCanvas(), Promise.resolve(source), { feature }),
      () => createSpectrogram(addCanvas(), source),
      () => createSpectrogram(addCanvas(), source, {}),
      () => createSpectrogram(addCanvas(), clip, { feature, seconds: 2 }),
      () =>
        createSpectrogram(addCanvas(), { ...clip, logMel: { data: clip.logMel.data, shape: [128, 8] } }, { feature }),
      () => view.update({ feature: 'logmel' }),
      () => view.update({ feature: 'rms' }),
      () => view.update({ colormap: 'magma' }),
      () => view.update({ colorMap: ['red', 'bleu'] }),
      () => view.update({ colorMap: () => 3 }),
      () => view.update({ range: [0, -80] }),
      () => view.update({ feature: 'mfcc', axis: 'log' }),
      () => view.update({ feature: 'pcen', decibels: true }),
      () => view.update({ axis: 'log', minHz: 0 }),
      () => view.update({ minHz: 9000 }),
      () => view.update({ axis: 'log', maxHz: 10 }),
      () => disposed.update({}),
      () => view.update({ curves: ['pitch'] }),
      () => view.update({ curves: [{ feature: 'rms', colour: 'red' }] }),
      () => view.update({ marks: [{ color: 'red' }] }),
      () => view.update({ marks: [{ times: [1, Number.NaN] }] }),
      () => view.update({ timeRange: [0, 1] }),
      () => createSpectrogram(addCanvas(), clip, { feature, timeRange: [1, 1] }),
      () => createSpectrogram(addCanvas(), clip, { feature, media: 'song.mp3' }),
      () => createSpectrogram(new OffscreenCanvas(9, 9), clip, { feature, interactive: true }),
      () => createSpectrogram(addCanvas(), source, { feature, signal: AbortSignal.abort() }),
      () => bench.createBars(addCanvas(), clip, { feature }),
      () => bench.createBars(canvas, source, { feature }),
      () => bench.transferCanvas(canvas),
    ];
    const messages = attempts.map(bench.refusal);
    return { messages, gaps: (await bench.look(canvas)).gaps };
  });
  const expected = [
    /^invalid-input: The canvas is null\. Pass a <canvas>/,
    /^invalid-input: .*already shows a spectrogram.*dispose/,
    /^invalid-input: .*not 2D/,
    /^invalid-input: .*Promise.*Await it/,
    /^invalid-option: The options argument is undefined/,
    /^invalid-option: feature is undefined.*power, magnitude/,
    /^invalid-option: seconds has no effect/,
    /^invalid-input: .*shape: \[frames, 128\]/,
    /^invalid-option: .*Did you mean logMel\?/,
    /^invalid-option: feature is 'rms', which is not among the source's vector features/,
    /^invalid-option: .*Did you mean colorMap\?/,
    /^invalid-option: colorMap\[1\] is 'bleu'/,
    /^invalid-option: colorMap\(0\) is 3/,
    /^invalid-option: range .*min below max/,
    /^invalid-option: axis has no effect: mfcc has no frequencies/,
    /^invalid-option: decibels has no effect/,
    /^invalid-option: minHz is 0/,
    /^invalid-option: .*from 9000 to 8000 Hz/,
    /^invalid-option: .*from 20 to 10 Hz/,
    /^invalid-input: .*disposed/,
    /^invalid-option: curves\[0\] is 'pitch'.*one of: rms/,
    /^invalid-option: curves\[0\]\.colour .*Did you mean color\?/,
    /^invalid-option: marks\[0\] needs feature or times/,
    /^invalid-option: marks\[0\]\.times .*array of seconds/,
    /^invalid-option: timeRange has no effect/,
    /^invalid-option: timeRange .*min below max/,
    /^invalid-option: media is 'song.mp3'.*<audio>/,
    /^invalid-option: An OffscreenCanvas gets no input/,
    /^aborted: /,
    /^invalid-input: Bars show the newest frame of a live source/,
    /^invalid-input: .*already shows/,
    /^invalid-input: .*drawn on, or transferred, before/,
  ];
  expect(messages).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  expect(gaps).toEqual([]);
});
