import { expect, test } from '@playwright/test';

test.beforeEach(({ page }) => page.goto('/test/browser/view/page.html'));

test('curves and marks lie at their times and values, also when added later', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const source = bench.scripted({
      pcen: { width: 2, unit: '', frequencies: Float32Array.of(250, 750) },
      pitch: { width: 1, unit: 'Hz' },
      rms: { width: 1, unit: '' },
      onset: { width: 1, unit: '' },
    });
    // 1000 Hz on 400 rows, and a column for each frame.
    const canvas = bench.addCanvas('width: 400px; height: 400px');
    const options = { feature: 'pcen', axis: 'linear', axes: false, seconds: 4, colorMap: 'grey' };
    const view = bench.createSpectrogram(canvas, source, options);
    source.emit(600, (index) => ({
      pcen: Float32Array.of(0, 1),
      pitch: index >= 300 && index < 400 ? 0 : 250,
      rms: 0.9,
      onset: index % 150 === 0 ? 1 : 0,
    }));
    view.update({
      curves: [
        { feature: 'pitch', color: 'red' },
        { feature: 'rms', color: 'lime', range: [0, 1] },
      ],
      marks: [
        { feature: 'onset', color: 'blue' },
        { times: [5.5, 1, 99], color: 'yellow' },
      ],
    });
    const [pitch, rms] = [await bench.find(canvas, [255, 0, 0]), await bench.find(canvas, [0, 255, 0])];
    const [onsets, own] = [await bench.find(canvas, [0, 0, 255]), await bench.find(canvas, [255, 255, 0])];
    const distinct = (points, axis) => [...new Set(points.map((point) => point[axis]))];
    return {
      pitchRows: distinct(pitch, 'y'),
      hasPitchAt: [50, 150, 350].map((column) => pitch.some(({ x }) => x === column)),
      rmsRows: distinct(rms, 'y'),
      onsets: distinct(onsets, 'x'),
      own: distinct(own, 'x'),
      xOfMark: view.xAt(5.5),
      timeAtMark: view.timeAt(350.5),
    };
  });
  // Frames 200 to 599 are on show, each in the column of its index less 200, give or take the rounding to a pixel.
  const near = (value: number) => expect.closeTo(value, -0.5);
  expect(seen).toEqual({
    pitchRows: [299, 300],
    hasPitchAt: [true, false, true],
    rmsRows: [39, 40],
    onsets: [near(100), near(250)],
    own: [near(350)],
    xOfMark: near(350.5),
    timeAtMark: expect.closeTo(5.5, 1.9),
  });
});

test('the pitch of a tone runs along the tone in the picture of a clip', async ({ page }) => {
  const { curve, peak } = await page.evaluate(async () => {
    const analysis = bench.analyze(bench.tone(500, bench.RATE, bench.RATE), bench.RATE, {
      features: ['power', 'pitch'],
      config: bench.CONFIG,
    });
    const canvas = bench.addCanvas();
    const view = bench.createSpectrogram(canvas, analysis, { feature: 'power', colorMap: 'grey' });
    const seen = await bench.look(canvas);
    view.update({ curves: [{ feature: 'pitch', color: 'red' }] });
    const curve = (await bench.find(canvas, [255, 0, 0])).filter(({ x }) => x === seen.xAt(0.5));
    return { curve: curve.map(({ y }) => y + 0.5), peak: seen.peakY(0.5) };
  });
  expect(curve).not.toEqual([]);
  for (const y of curve) expect(Math.abs(y - peak)).toBeLessThanOrEqual(1.5);
});

test('bars stand as high as the newest values, from zero, and fall at the pace asked for', async ({ page }) => {
  const steps = await page.evaluate(async () => {
    const source = bench.scripted({ mfcc: { width: 4, unit: '' } });
    const canvas = bench.addCanvas('width: 80px; height: 200px');
    const options = { feature: 'mfcc', axes: false, range: [-1, 1], colorMap: ['red', 'red'] };
    const view = bench.createBars(canvas, source, options);
    const steps = [];
    const play = async (frames, values) => {
      source.emit(frames, () => ({ mfcc: Float32Array.from(values) }));
      const pixels = await bench.find(canvas, [255, 0, 0]);
      const rowsOf = (column) => pixels.filter(({ x }) => x === column).map(({ y }) => y);
      steps.push([10, 30, 50, 70].map(rowsOf).map((rows) => (rows.length > 0 ? [rows[0], rows.at(-1) + 1] : [])));
    };
    await play(5, [1, 1, 1, 1]);
    await play(1, [0.5, -0.8, Number.NaN, 7]);
    view.update({ fallSeconds: 2 });
    await play(20, [0, 0, 0, 0.1]);
    return steps.slice(1);
  });
  expect(steps).toEqual([
    [[50, 100], [100, 180], [], [0, 100]],
    // The whole height is 2, so a bar has fallen by 0.2. The one that was off the scale falls from its top.
    [[70, 100], [100, 160], [], [20, 100]],
  ]);
});

test("a tone's bar stands over its label", async ({ page }) => {
  const offsets = await page.evaluate(async () => {
    const offsets = [];
    for (const [feature, hz, label] of [
      ['chroma', 880, 'A'],
      ['logMel', 1000, '1k'],
      ['power', 2000, '2k'],
    ]) {
      const canvas = bench.addCanvas('width: 400px; height: 200px');
      const source = new bench.Source([feature], bench.CONFIG);
      bench.createBars(canvas, source, { feature, colorMap: ['red', 'red'] });
      source.play(hz, 0.3);
      const pixels = await bench.find(canvas, [255, 0, 0]);
      const summit = pixels.filter(({ y }) => y === pixels[0].y);
      const middle = (summit[0].x + summit.at(-1).x + 1) / 2;
      offsets.push(middle - bench.labels.get(canvas).find(({ text }) => text === label).x);
    }
    return offsets;
  });
  // A mel band is 2.7 pixels wide here.
  for (const offset of offsets) expect(Math.abs(offset)).toBeLessThanOrEqual(2);
});
