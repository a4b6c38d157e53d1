import { chromiumOptions } from '../../support/chromium.js';
import { expect, test } from './page.js';
import { traceAudioThread } from './probes.js';

const V8_FLAGS = [
  '--expose-gc',
  // Without this, V8 counts its heap in whole pages.
  '--no-inline-new',
  // Code allocates until it is optimised, and so does optimising it. These get that done early, and at the same call.
  '--no-concurrent-recompilation',
  '--no-concurrent-sparkplug',
  '--no-liftoff',
  '--invocation-count-for-maglev=50',
  '--invocation-count-for-turbofan=200',
  // Or functions from the warm-up wait in a batch, and are compiled whenever a rare handler happens to fill it.
  '--no-baseline-batch-compilation',
];
test.use({ launchOptions: chromiumOptions(`--js-flags=${V8_FLAGS.join(' ')}`) });

const WARM_UP_FRAMES = 15_000;
const MEASURED_FRAMES = 18_000;

// Waiting for a collection would miss a slow leak. So they are forced, and each says how much it found.
const FRAMES_BETWEEN_COLLECTIONS = 1500;
/** What forcing a collection allocates. */
const METER_BYTES = 370;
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
  test(`the audio thread makes no garbage for its frames with ${JSON.stringify(options)}`, async ({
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
    await listen(WARM_UP_FRAMES);
    const { collections } = await traceAudioThread(browser, page, () => listen(MEASURED_FRAMES));
    const garbage = collections
      .slice(1)
      .map(({ args }, at) => args.usedHeapSizeBefore - collections[at].args.usedHeapSizeAfter);
    expect(garbage.length).toBeGreaterThanOrEqual(MEASURED_FRAMES / FRAMES_BETWEEN_COLLECTIONS - 2);
    const total = garbage.reduce((sum, bytes) => sum + bytes - METER_BYTES, 0);
    // One boxed number in every fifth block would be 5 kB. The unit tests hold the engine itself to 0 bytes.
    expect(total).toBeLessThan(4000);
  });
}
