import { writeFileSync } from 'node:fs';
import { test as base, expect, type Page } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';
import { readRecording } from '../../support/recordings.js';
import { babble } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { countColors } from './demo-helpers.js';

// Set SPEECH to the path of a recording to play that, and for longer, in place of synthesised speech.
const { SPEECH } = process.env;
const SECONDS = SPEECH ? 20 : 2;

/** The microphone is set by a flag, so each test has a browser of its own. */
const test = base.extend<{ openDemo: (flag: string) => Promise<Page> }>({
  async openDemo({ playwright, baseURL }, use) {
    let page: Page | undefined;
    await use(async (flag) => {
      const browser = await playwright.chromium.launch(chromiumOptions(flag));
      page = await browser.newPage({ baseURL });
      await page.goto('/demo/');
      return page;
    });
    await page?.context().browser()?.close();
  },
});

test('speech from the microphone is drawn at 100 frames a second, with none lost', async ({ openDemo }, info) => {
  const { samples, rate } = SPEECH ? await readRecording(SPEECH) : { samples: babble(16000, 32000), rate: 16000 };
  const wav = info.outputPath('speech.wav');
  writeFileSync(wav, floatWav(samples, rate));
  const page = await openDemo(`--use-file-for-fake-audio-capture=${wav}`);
  await page.getByRole('combobox', { name: 'Preset' }).selectOption('librosa, for speech');
  await page.getByRole('button', { name: 'Microphone' }).click();
  await expect(page.locator('#state')).toHaveText('Live');
  await expect(page.locator('.facts')).toContainText(/shared-memory\s*Kernel\s*simd\s*Rate\s*16 kHz · 100 frames\/s/);

  const seen = await page.evaluate(async (seconds) => {
    const seen = [];
    for await (const { index, time, pitch } of analyzer.frames()) {
      seen.push({ index, time, pitch, arrival: performance.now() / 1000 });
      if (time - seen[0].time > seconds - 1e-6) return seen;
    }
  }, SECONDS);
  const frames = seen.length - 1;
  const jumps = seen.filter(({ index }, at) => index !== seen[0].index + at).length;
  const wallSeconds = (seen.at(-1).arrival - seen[0].arrival).toFixed(2);
  console.log(`${frames} frames in ${SECONDS} s of audio (${wallSeconds} s by the wall clock), ${jumps} jumps`);
  expect({ jumps, frames }).toEqual({ jumps: 0, frames: 100 * SECONDS });
  // A voice, and so not the beep that Chromium makes by itself.
  expect(seen.some(({ pitch }) => pitch > 90 && pitch < 250)).toBe(true);
  await expect(page.locator('#losses')).toHaveText('0');
  await expect.poll(() => countColors(page, 'logMel')).toBeGreaterThan(100);
  if (SPEECH) await page.screenshot({ path: info.outputPath('demo.png') });
});

test('a refused microphone gets a remedy, and the other sources still work', async ({ openDemo }) => {
  const page = await openDemo('--use-fake-ui-for-media-stream=deny');
  await page.getByRole('button', { name: 'Microphone' }).click();
  await expect(page.getByRole('alert')).toContainText(/refused\. Allow it in the site settings.*built-in sound/);
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#state')).toHaveText('Live');
  await expect(page.getByRole('alert')).toBeHidden();
});
