import { chromiumOptions } from '../../support/chromium.js';
import { expect, test } from './page.js';
import { traceAudioThread } from './probes.js';

// Without the second flag, V8 counts its heap in whole pages.
test.use({ launchOptions: chromiumOptions('--js-flags=--expose-gc --no-inline-new') });

// Waiting for a collection would miss a slow leak. So they are forced, and each says how much it found.
const FRAMES_BETWEEN_COLLECTIONS = 1500;
const METER = `{
  const { exchange } = Atomics;
  const minor = { type: 'minor' };
  let frames = 0;
  Atomics.exchange = (words, at, value) => {
    if (++frames % ${FRAMES_BETWEEN_COLLECTIONS} === 0) gc(minor);
    return exchange(words, at, value);
  };
}`;

for (const options of [{ transport: 'shared-memory' }, { transport: 'messages' }, { kernel: 'js' }]) {
  test(`the audio thread allocates nothing for a frame with ${JSON.stringify(options)}`, async ({
    page,
    browser,
    site,
  }) => {
    site.files.set('metered.js', METER + site.files.get('worklet.js'));
    await page.evaluate(async (options) => {
      const config = { sampleRate: 48000, stft: { fftSize: 64, hopSize: 16 }, mel: { bands: 8 } };
      const features = ['logMel', 'pcen', 'mfcc', 'rms'];
      window.analyzer = await start({ features, config, workletUrl: 'metered.js', ...options });
    }, options);
    const listen = (frames: number) =>
      page.evaluate(async (frames) => {
        const last = (await nextFrame(analyzer)).index + frames;
        for await (const { index } of analyzer.frames()) if (index > last) return;
      }, frames);
    const leastGarbage = async () => {
      const { collections } = await traceAudioThread(browser, page, () => listen(3.2 * FRAMES_BETWEEN_COLLECTIONS));
      const found = collections
        .slice(1)
        .map(({ args }, at) => args.usedHeapSizeBefore - collections[at].args.usedHeapSizeAfter);
      return Math.min(...found);
    };
    // Code allocates until it is optimised, and so does optimising it. One boxed number a block would be 2 kB.
    await expect.poll(leastGarbage, { timeout: 100_000, intervals: [0] }).toBeLessThan(500);
  });
}
