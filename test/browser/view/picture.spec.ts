import { expect, test } from '@playwright/test';

test.beforeEach(({ page }) => page.goto('/test/browser/view/page.html'));

/** Where 1 kHz lies between 100 Hz and 8 kHz, by each scale's definition. */
const HEIGHT_OF_1_KHZ = {
  linear: 900 / 7900,
  log: Math.log(10) / Math.log(80),
  mel: Math.log(1700 / 800) / Math.log(8700 / 800),
};

for (const ratio of [1, 2]) {
  test.describe(`at pixel ratio ${ratio}`, () => {
    test.use({ deviceScaleFactor: ratio });

    test('a 1 kHz tone lies at the 1 kHz tick on every axis', async ({ page }) => {
      const results = await page.evaluate(async () => {
        // With 15 mels to 1 kHz and 200 / 3 Hz to a mel below it, a band of this bank is centred there.
        const mel = { maxHz: 1000 * 6.4 ** (30 / 27), bands: 134 };
        const results = [];
        for (const feature of ['power', 'logMel']) {
          const { canvas, source, view } = bench.open({ feature }, { config: { ...bench.CONFIG, mel } });
          source.play(1000, 1);
          for (const axis of ['linear', 'log', 'mel']) {
            for (const limits of [
              { minHz: undefined, maxHz: undefined },
              { minHz: 100, maxHz: 8000 },
            ]) {
              view.update({ axis, ...limits });
              const seen = await bench.look(canvas);
              const [peak, tick] = [seen.peakY(0.9), seen.tickY('1k')];
              const formula = limits.minHz && { bottom: seen.top + seen.height, height: seen.height };
              results.push({ name: `${feature}, ${axis}`, axis, peak, tick, formula, width: canvas.width });
            }
          }
        }
        return results;
      });
      for (const { name, axis, peak, tick, formula, width } of results) {
        expect(width).toBe(490 * ratio);
        expect(Math.abs(peak - tick), name).toBeLessThanOrEqual(1);
        if (!formula) continue;
        const expected = formula.bottom - HEIGHT_OF_1_KHZ[axis] * formula.height;
        expect(Math.abs(tick - expected), name).toBeLessThanOrEqual(0.5);
      }
      console.log(
        `Ratio ${ratio}: at most ${Math.max(...results.map(({ peak, tick }) => Math.abs(peak - tick)))} px apart`,
      );
    });

    test('the pointer reads time, frequency and value', async ({ page }) => {
      const opened = await page.evaluateHandle(() => bench.open({ feature: 'magnitude', axis: 'log' }));
      const { x, y, reading, outside } = await opened.evaluate(async ({ canvas, source, view }) => {
        source.play(1000, 3.032);
        const seen = await bench.look(canvas);
        const [x, y] = [(seen.xAt(0.75) - 0.5) / devicePixelRatio, seen.tickY('1k') / devicePixelRatio];
        return {
          x,
          y,
          reading: view.read(x, y),
          outside: [view.read(2, y), view.read(50, y), view.read(x, Number.NaN)],
        };
      });
      // The newest frame is at 3 s. A Hann window makes a sine's peak amplitude · size / 4.
      expect(reading).toEqual({
        time: expect.closeTo(2, 6),
        index: 64,
        frequency: 1000,
        value: expect.closeTo(128, 2),
      });
      expect(outside).toEqual([undefined, undefined, undefined]);

      const readout = () =>
        opened.evaluate(
          async ({ canvas }) => (await bench.look(canvas)).labels.find(({ text }) => text.includes('·'))?.text,
        );
      await page.mouse.move(x, y);
      await expect.poll(readout).toBe('−1.00 s  ·  1000 Hz  ·  42.1 dB');
      await page.mouse.move(900, 600);
      await expect.poll(readout).toBeUndefined();
    });
  });
}

test('notes, pitch classes and indices label their rows', async ({ page }) => {
  const { offsets, indices } = await page.evaluate(async () => {
    const { canvas, source, view } = bench.open({ axis: 'log', ticks: 'notes' });
    source.play(1046.5, 1);
    const notes = await bench.look(canvas);
    view.update({ feature: 'chroma', axis: undefined, ticks: undefined });
    source.play(880, 1);
    const chroma = await bench.look(canvas);
    view.update({ feature: 'mfcc' });
    const offsets = [notes.peakY(0.9) - notes.tickY('C6'), chroma.peakY(0.9) - chroma.tickY('A')];
    return { offsets, indices: (await bench.look(canvas)).axisLabels };
  });
  for (const offset of offsets) expect(Math.abs(offset)).toBeLessThanOrEqual(1);
  expect(indices).toEqual(['0', '2', '4', '6', '8', '10', '12', '14', '16', '18']);
});

test('colour maps run from one end of the range to the other', async ({ page }) => {
  const ends = await page.evaluate(async () => {
    const { canvas, source, view } = bench.open({ axis: 'log', range: [-20, 20] });
    source.play(1000, 1);
    const grey = await bench.look(canvas);
    const [x, y] = [grey.xAt(0.9), Math.floor(grey.tickY('1k'))];
    const ends = [];
    for (const colorMap of [undefined, 'viridis', 'inferno', 'grey', ['red', 'lime'], (t) => `rgb(${255 * t} 9 9)`]) {
      view.update({ colorMap });
      const { pixel } = await bench.look(canvas);
      ends.push([grey.top + 2, y].map((row) => pixel(x, row).slice(0, 3).join()));
    }
    return { ends, bar: grey.barLabels };
  });
  // The first and last entries of matplotlib's tables.
  expect(ends.ends).toEqual([
    ['0,0,4', '252,253,191'],
    ['68,1,84', '253,231,37'],
    ['0,0,4', '252,255,164'],
    ['0,0,0', '255,255,255'],
    ['255,0,0', '0,255,0'],
    ['0,9,9', '255,9,9'],
  ]);
  expect(ends.bar.slice(0, 3)).toEqual(['dB', '20', '−20']);
});

test('an automatic range rises with a peak, recolours the past, and falls when the peak has left', async ({ page }) => {
  const steps = await page.evaluate(async () => {
    const { canvas, source } = bench.open({ axis: 'log' });
    const steps = [];
    for (const [amplitude, seconds] of [
      [0.005, 4],
      [0.5, 1],
      [0.005, 5],
    ]) {
      source.play(1000, seconds, { amplitude });
      const seen = await bench.look(canvas);
      steps.push({
        bar: seen.barLabels.slice(1, 3),
        quiet: seen.pixel(seen.xAt(0.5), Math.floor(seen.tickY('1k')))[0],
      });
    }
    return steps;
  });
  // The peaks are 20·log10(amplitude · 1024 / 4): 2.1 and 42.1 dB.
  expect(steps.map(({ bar }) => bar)).toEqual([
    ['5', '−75'],
    ['45', '−35'],
    ['5', '−75'],
  ]);
  expect(steps[1].quiet).toBeLessThan(0.6 * steps[0].quiet);
  expect(steps[2].quiet).toBe(steps[0].quiet);
});

test('an analyze result is drawn whole, also when frames outnumber pixels', async ({ page }) => {
  const results = await page.evaluate(async () => {
    const { RATE, tone } = bench;
    const samples = new Float32Array(4 * RATE);
    samples.set(tone(500, RATE, 2 * RATE));
    samples.set(tone(2000, RATE, 2 * RATE), 2 * RATE);
    const results = [];
    for (const hopSize of [800, 6]) {
      const analysis = bench.analyze(samples, RATE, {
        features: ['power'],
        config: { stft: { fftSize: 512, hopSize } },
      });
      const canvas = bench.addCanvas();
      const view = bench.createSpectrogram(canvas, analysis, { feature: 'power', colorMap: 'grey' });
      const seen = await bench.look(canvas);
      const offsets = [seen.peakY(0.45) - seen.tickY('500'), seen.peakY(0.55) - seen.tickY('2k')];
      const { time, frequency } = view.read(seen.labels.find(({ text }) => text === '3 s').x, seen.tickY('2k'));
      results.push({ offsets, gaps: seen.gaps, time, frequency });
    }
    return results;
  });
  for (const { offsets, gaps, time, frequency } of results) {
    for (const offset of offsets) expect(Math.abs(offset)).toBeLessThanOrEqual(1);
    expect({ gaps, frequency }).toEqual({ gaps: [], frequency: 2000 });
    expect(Math.abs(time - 3)).toBeLessThan(0.011);
  }
});

test('an empty clip, silence and a tiny canvas are all drawn', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const draw = (length, style) => {
      const canvas = bench.addCanvas(style);
      const analysis = bench.analyze(new Float32Array(length), bench.RATE, { features: ['power'] });
      bench.createSpectrogram(canvas, analysis, { feature: 'power', colorMap: 'grey' });
      return bench.look(canvas);
    };
    const [empty, silence, tiny] = [await draw(0), await draw(8000), await draw(8000, 'width: 80px; height: 24px')];
    return [empty.gaps.length, silence.pixel(200, 200), [tiny.width, tiny.height, tiny.labels.length]];
  });
  expect(seen).toEqual([400, [0, 0, 0, 255], [80, 24, 0]]);
});

test('the PNG is the picture on the colour behind it', async ({ page }) => {
  const png = await page.evaluate(async () => {
    document.body.style.background = 'rgb(10, 20, 30)';
    const { canvas, source, view } = bench.open();
    source.play(1000, 1);
    const blob = await view.toPng();
    const bitmap = await createImageBitmap(blob);
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
    context.drawImage(bitmap, 0, 0);
    const saved = (x, y) => [...context.getImageData(x, y, 1, 1).data];
    const seen = await bench.look(canvas);
    const [x, y] = [seen.xAt(0.9), Math.floor(seen.peakY(0.9))];
    return {
      type: blob.type,
      size: [bitmap.width, bitmap.height],
      corner: saved(0, 0),
      peak: saved(x, y),
      shown: seen.pixel(x, y),
    };
  });
  expect(png).toMatchObject({ type: 'image/png', size: [490, 440], corner: [10, 20, 30, 255], peak: png.shown });
});

test('notes are spelled to fit the source’s key, and with sharps until it has one', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const source = bench.scripted({ chroma: { width: 12, unit: '' }, key: { width: 1, unit: '' } });
    const clip = bench.scriptedClip(100);
    clip.key = { data: new Float32Array(100).fill(9, 0, 50).fill(8, 50), shape: [100, 1] };
    const [bars, live, whole] = [bench.addCanvas(), bench.addCanvas(), bench.addCanvas()];
    const barsView = bench.createBars(bars, source, { feature: 'chroma' });
    const views = [
      bench.createSpectrogram(live, source, { feature: 'chroma' }),
      bench.createSpectrogram(whole, clip, { feature: 'chroma' }),
    ];
    const blackKeys = (canvas) => bench.labels.get(canvas).flatMap(({ text }) => (/[♯♭]/.test(text) ? [text] : []));
    const seen = [];
    for (const key of [-1, 8, 9]) {
      source.emit(10, () => ({ chroma: new Float32Array(12).fill(1), key }));
      await Promise.all([barsView.toPng(), views[0].toPng()]);
      seen.push([bars, live].map((canvas) => blackKeys(canvas).join(' ')));
    }
    for (const timeRange of [undefined, [0, 0.4]]) {
      views[1].update({ timeRange });
      await views[1].toPng();
      seen.push(blackKeys(whole).join(' '));
    }
    return seen;
  });
  const [noKey, aFlatMajor, aMajor] = ['C♯ D♯ F♯ G♯ A♯', 'D♭ E♭ G♭ A♭ B♭', 'C♯ D♯ F♯ G♯ B♭'];
  expect(seen).toEqual([[noKey, noKey], [aFlatMajor, aFlatMajor], [aMajor, aMajor], aFlatMajor, aMajor]);
});
