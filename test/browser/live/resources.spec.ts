import { expect, test } from './page.js';
import { countObjects, measureMemory } from './probes.js';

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
