import { expect, test } from './page.js';
import { countObjects, measureMemory, traceAudioThread } from './probes.js';

test('200 open-and-close cycles leave no processor, context or track', async ({ page }) => {
  test.slow();
  const kernels = await page.evaluate(async () => {
    const kernels = new Set();
    const cycle = async (transport) => {
      for (let turn = 0; turn < 50; turn++) {
        const analyzer = await start({ transport, config: { stft: { fftSize: 256 }, mel: { bands: 20 } } });
        kernels.add(analyzer.info.kernel);
        await nextFrame(analyzer);
        await analyzer.close();
      }
    };
    await Promise.all(['shared-memory', 'messages', 'shared-memory', 'messages'].map(cycle));
    return [...kernels];
  });
  expect(kernels).toEqual(['simd']);
  expect(await page.evaluate(() => [opened.tracks.length, stillOpen()])).toEqual([200, { contexts: 0, tracks: 0 }]);
  await expect.poll(() => countObjects(page)).toMatchObject({ AudioWorkletProcessors: 0, AudioHandlers: 0 });
});

test('200 analyzers and 200 configs on one context leave memory flat, and stay on SIMD', async ({ page }) => {
  test.slow();
  await page.evaluate(async () => {
    const source = new OscillatorNode(new AudioContext());
    source.start();
    const lasting = await start({ source });
    const one = async (transport) => {
      const analyzer = await start({ source, transport, features: ['magnitude'] });
      analyzer.createReader();
      await Promise.all([nextFrame(analyzer), lasting.configure({})]);
      await analyzer.close();
      return [analyzer.info.kernel, lasting.info.kernel];
    };
    window.cycle = async (count) => {
      const kernels = [];
      while (kernels.length < 2 * count) {
        kernels.push(...(await Promise.all(['shared-memory', 'messages'].map(one))).flat());
      }
      return [...new Set(kernels)];
    };
  });
  const after = async (count: number) => {
    expect(await page.evaluate((count) => cycle(count), count)).toEqual(['simd']);
    const { AudioWorkletProcessors: processors } = await countObjects(page);
    return { processors, ...(await measureMemory(page)) };
  };
  const early = await after(100);
  const late = await after(200);
  console.log({ early, late });
  // One kept ring would be 2 MiB.
  expect(late.heap - early.heap).toBeLessThan(1);
  // The audio thread collects its garbage about every 60 MiB. Keeping each pipeline would add over 200.
  expect(late.resident - early.resident).toBeLessThan(100);
});

test('the audio thread makes no garbage', async ({ page, browser }) => {
  const listen = (seconds: number) =>
    page.evaluate(async (seconds) => {
      const end = (await nextFrame(analyzer)).time + seconds;
      for await (const { time } of analyzer.frames()) if (time > end) return;
    }, seconds);
  await page.evaluate(async () => {
    // At 3000 frames a second, a few bytes for each would show within seconds.
    const config = { stft: { fftSize: 64, hopSize: 16 }, mel: { bands: 8 } };
    window.analyzer = await start({ features: ['logMel', 'pcen', 'mfcc', 'rms'], config });
  });
  await listen(4);
  const { collections, renderMicroseconds } = await traceAudioThread(browser, page, () => listen(4));
  expect(renderMicroseconds.length).toBeGreaterThan(100);
  expect(collections).toEqual([]);
});
