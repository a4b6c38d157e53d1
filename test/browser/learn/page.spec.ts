import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { soundClips } from '../../support/sound-classes.js';
import { floatWav } from '../../support/wav-file.js';

const RATE = 48000;
const HOSTILE_NAME = '<b>hum</b>';

async function play(page, label: string, seed: number) {
  const name = `${label}-${seed}.wav`;
  const buffer = floatWav(soundClips({ rate: RATE, seconds: 1, takes: 1, seed })[label][0], RATE);
  await page.locator('#sources input[type=file]').setInputFiles({ name, mimeType: 'audio/wav', buffer });
  await expect(page.locator('#sources')).toContainText(name);
}

test('the teach page records sounds, fits both kinds of model, saves one and loads it', async ({ page }) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const load = (buffer) =>
    page.locator('#model-file').setInputFiles({ name: 'm.json', mimeType: 'text/plain', buffer });
  const verdict = page.locator('#verdict');
  await page.goto('/demo/teach/');
  await press('Fit');
  await expect(page.locator('#error')).toHaveText('Record at least two sounds first.');

  for (const [at, [label, name]] of Object.entries({ hiss: 'hiss', hum: HOSTILE_NAME }).entries()) {
    const lesson = page.locator('.lesson').nth(at);
    await play(page, label, 1);
    await lesson.getByRole('textbox').fill(name);
    await lesson.getByRole('button', { name: 'Record' }).click();
    await expect(lesson).toContainText('3 s');
  }
  await press('Fit');
  await expect(verdict).toHaveText(HOSTILE_NAME);
  await play(page, 'hiss', 2);
  await expect(verdict).toHaveText('hiss');

  await page.getByLabel('Method').selectOption('dmel');
  await press('Fit');
  await expect(page.locator('#fit-status')).toContainText('DMEL for 2 sounds', { timeout: 90_000 });
  const [download] = await Promise.all([page.waitForEvent('download'), press('Save model')]);
  const saved = readFileSync(await download.path());

  await page.reload();
  await load(saved);
  await press('Built-in sound');
  await play(page, 'hum', 3);
  await expect(verdict).toHaveText(HOSTILE_NAME);
  // A damaged file leaves the last model at work.
  await load(saved.subarray(0, 100));
  await expect(page.locator('#error')).toContainText('It is not JSON');
  await play(page, 'hiss', 3);
  await expect(verdict).toHaveText('hiss');
  expect(errors).toEqual([]);
});
