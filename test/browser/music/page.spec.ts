import { expect, type Page, test } from '@playwright/test';
import { sing } from '../../reference/music/singer.js';
import { tone } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { countColors } from '../view/demo-helpers.js';

const reading = (page: Page, name: string) => page.locator(`#${name} .value`);

/** What the page shows, once a screen frame, until this much sound has passed by the context's clock. */
function watch(page: Page, seconds: number) {
  return page.evaluate(async (seconds) => {
    const textOf = (name) => document.querySelector(`#${name} .value`).textContent;
    const [first] = await new Promise((resolve) => {
      const stop = analyzer.subscribe((frame) => resolve([frame.time, stop()]));
    });
    let now = first;
    const stop = analyzer.subscribe(({ time }) => {
      now = time;
    });
    const seen = [];
    while (now < first + seconds) {
      await new Promise(requestAnimationFrame);
      const strength = Number(document.querySelector('#pulse').style.getPropertyValue('--strength'));
      seen.push({ tempo: textOf('tempo'), key: textOf('key'), chord: textOf('chord'), strength });
    }
    stop();
    return seen;
  }, seconds);
}

test('the music page follows the band, keeps its readings after Stop, and follows a file', async ({ page }) => {
  await page.goto('/demo/music/');
  await expect(reading(page, 'chord')).toHaveText('G');
  await expect.poll(() => countColors(page, 'cqt')).toBeGreaterThan(100);

  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#preview')).toBeHidden();
  const seen = await watch(page, 9);
  expect(seen.map(({ chord }) => chord)).toEqual(expect.arrayContaining(['C', 'Am', 'F', 'G']));
  expect(seen.at(-1).key).toBe('C major');
  expect(Math.abs(Number(seen.at(-1).tempo) - 120)).toBeLessThanOrEqual(2);
  const lit = () =>
    page.locator('#hits .lamp').evaluateAll((lamps) => lamps.some((lamp) => lamp.getAnimations().length));
  await expect.poll(lit, { intervals: [70] }).toBe(true);
  const strengths = seen.map(({ strength }) => strength).filter((strength) => strength > 0);
  expect(Math.max(...strengths) - Math.min(...strengths)).toBeGreaterThan(0.4);
  await expect.poll(() => countColors(page, 'cqt')).toBeGreaterThan(100);
  // A bar has one flat colour, and only five pitch classes lie in the part that is counted.
  for (const feature of ['octaveBands', 'chromaCqt']) {
    await expect.poll(() => countColors(page, feature)).toBeGreaterThan(3);
  }

  await page.getByRole('button', { name: 'Stop' }).click();
  await page.waitForFunction("analyzer.state === 'paused'");
  await expect(reading(page, 'key')).toHaveText('C major');
  await expect(reading(page, 'tempo')).toHaveText(/^1[12]\d$/);

  const [root, third, fifth] = [233, 277, 349].map((hz) => tone(hz, 16000, 3 * 16000, 0.2));
  const triad = root.map((sample, at) => sample + third[at] + fifth[at]);
  const file = { name: 'triad.wav', mimeType: 'audio/wav', buffer: Buffer.from(floatWav(triad, 16000)) };
  await page.locator('input[type=file]').setInputFiles(file);
  await expect(page.getByRole('status')).toContainText('triad.wav');
  await page.locator('audio').evaluate((media: HTMLAudioElement) => {
    media.pause();
    media.currentTime = 2.5;
  });
  await expect(reading(page, 'key')).toHaveText('B♭ minor');
  await expect(reading(page, 'chord')).toHaveText('B♭m');
  await expect(page.getByRole('alert')).toBeHidden();
});

test('the piano roll shows the notes of a tune as it is played', async ({ page }) => {
  await page.goto('/demo/music/');
  const melody = [60, 64, 64, 67].map((note, index) => ({ note, start: 0.5 + 0.3 * index, end: 0.75 + 0.3 * index }));
  const buffer = floatWav(sing(melody, 16000, { vibrato: 0.3 }), 16000);
  await page.locator('input[type=file]').setInputFiles({ name: 'tune.wav', mimeType: 'audio/wav', buffer });
  await expect(page.locator('#notes canvas')).toHaveAttribute('aria-label', /C4 E4 E4 G4/);
  await expect.poll(() => countColors(page, 'notes')).toBeGreaterThan(2);
});
