import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';
import { amplitudeAt, hzOf, play, RATE, square } from '../../support/notes.js';
import { floatWav } from '../../support/wav-file.js';

const A3 = 57;

const notePath = join(tmpdir(), `melstream-timbre-${process.pid}.wav`);
test.use({ launchOptions: chromiumOptions(`--use-file-for-fake-audio-capture=${notePath}`) });
test.beforeAll(() => writeFileSync(notePath, floatWav(play(square, A3, 4), RATE)));
test.afterAll(() => rmSync(notePath));

function keepWhatIsPlayed() {
  window.played = [];
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...args) {
    if (this.buffer?.duration > 1) window.played.push(this.buffer);
    return start.apply(this, args);
  };
}

/** The first second of the next sound that the page plays. */
async function hear(page): Promise<Float32Array> {
  await page.waitForFunction(() => window.played.length > 0);
  return Float32Array.from(
    await page.evaluate((length) => [...window.played.pop().getChannelData(0).slice(0, length)], RATE),
  );
}

test('it records a note, blends it with another, and plays the keys', async ({ page }) => {
  const failures = [];
  page.on('pageerror', (error) => failures.push(error));
  await page.addInitScript(keepWhatIsPlayed);
  await page.goto('/demo/timbre/');
  const status = (panel: string) => page.locator(`#${panel} [role=status]`);
  await expect(status('blend')).toContainText('C4, 50%');

  await page.getByRole('button', { name: 'Record the first note' }).click();
  await expect(status('first')).toHaveText('The recording, heard as A3.');
  await page.getByRole('combobox', { name: 'second note' }).selectOption('Brass');
  await expect(status('second')).toHaveText('Brass, heard as A♯3.');

  // The recording has no even harmonics, and the brass has a strong second one.
  const secondHarmonicAt = async (percent: string) => {
    await page.getByRole('slider').fill(percent);
    const samples = await hear(page);
    return amplitudeAt(samples, 2 * hzOf(60)) / amplitudeAt(samples, hzOf(60));
  };
  expect(await secondHarmonicAt('0')).toBeLessThan(0.3);
  expect(await secondHarmonicAt('100')).toBeGreaterThan(0.7);

  const expectNote = async (note: number) => expect(amplitudeAt(await hear(page), hzOf(note))).toBeGreaterThan(0.02);
  await page.getByRole('button', { name: 'F♯3' }).click();
  await expectNote(54);
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Enter');
  await expectNote(55);
  await page.keyboard.press('x');
  await page.keyboard.press('d');
  await expectNote(76);

  const buffer = floatWav(new Float32Array(RATE), RATE);
  await page.locator('#second input').setInputFiles({ name: '<b>a.wav', mimeType: 'audio/wav', buffer });
  await expect(page.getByRole('alert')).toContainText('<b>a.wav: There is only silence');
  await expect(status('second')).toContainText('Brass');
  expect(failures).toEqual([]);
});
