import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from '@playwright/test';
import { installMoodyMicrophone, unplug } from '../../support/moody-microphone.js';
import { noise } from '../../support/signals.js';
import { soundClips } from '../../support/sound-classes.js';
import { inSequence, sayWord, takesOf } from '../../support/spoken-words.js';
import { floatWav } from '../../support/wav-file.js';

const RATE = 48000;
const HOSTILE_NAME = '<b>hum</b>';

const ODD_SECONDS = 0.9;
const NONE = 'None of these';
const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

/** The page plays it in a loop. */
async function playSamples(page, name: string, samples: Float32Array) {
  const file = { name: `${name}.wav`, mimeType: 'audio/wav', buffer: floatWav(samples, RATE) };
  await page.locator('#sources input[type=file]').setInputFiles(file);
  await expect(page.locator('#sources')).toContainText(file.name);
}

/** Short takes of a sound, at many of its pitches and levels. */
function play(page, label: string, seed: number) {
  const takes = soundClips({ rate: RATE, seconds: 0.2, takes: 10, seed })[label];
  return playSamples(page, `${label}-${seed}`, inSequence(RATE, takes).samples);
}

async function expectAccessible(page) {
  await page.addScriptTag({ path: AXE });
  for (const width of [390, 1440]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate(async () => (await axe.run()).violations), `at ${width} pixels`).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
}

test('the teach page cuts five takes of a word, names the odd one, and shows the word when it is said', async ({
  page,
}) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  const press = (name: string) => page.getByRole('button', { name, exact: true }).first().click();
  const inRoom = (parts) => {
    const { samples } = inSequence(RATE, parts);
    return noise(samples.length, 1, 0.002).map((hiss, at) => hiss + samples[at]);
  };
  await page.goto('/demo/teach/');
  await press('Fit');
  await expect(page.locator('#error')).toHaveText('Record a word first.');

  const takes = takesOf('why', RATE).with(2, sayWord('yaw', { rate: RATE, seconds: ODD_SECONDS }));
  await playSamples(page, 'takes', inRoom(takes.flatMap((take) => [0.6, take])));
  await page.getByLabel('Name of word 1').fill(HOSTILE_NAME);
  await page.getByRole('button', { name: 'Record' }).first().dblclick();
  await expect(page.locator('.lesson').first()).toContainText('5 takes');
  await press('Stop');
  await press('Fit');
  const oddTake = page.locator('.doubtful');
  const number = await oddTake.locator('[name=play]').innerText();
  await expect(page.locator('#advice')).toContainText(`Take ${number} of “${HOSTILE_NAME}” is unlike the others.`);
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function () {
      globalThis.playedSeconds = this.buffer.duration;
      start.call(this);
    };
  });
  await press(`Play take ${number}`);
  // With a pause of 0.4 s on each side.
  expect(Math.abs((await page.evaluate(() => playedSeconds)) - (ODD_SECONDS + 0.8))).toBeLessThan(0.15);
  await oddTake.getByRole('button', { name: 'Remove' }).dblclick();
  await expect(page.locator('.lesson').first()).toContainText('4 takes');
  await press('Fit');
  await expect(page.locator('#fit-status')).toHaveText(`Fitted. Listens for “${HOSTILE_NAME}”.`);
  await expect(page.locator('#advice')).toBeHidden();

  // Records all that the verdict shows, however briefly.
  await page.evaluate(() => {
    const verdict = document.querySelector('#verdict');
    globalThis.shown = [];
    new MutationObserver(() => shown.push(verdict.textContent)).observe(verdict, { childList: true });
  });
  await playSamples(page, 'talk', inRoom([1.5, sayWord('why', { rate: RATE, seed: 9 }), 3]));
  await expect.poll(() => page.evaluate(() => shown.slice(0, 3))).toEqual([NONE, HOSTILE_NAME, NONE]);
  await expect(page.locator('#heard b').last()).toHaveText(HOSTILE_NAME);
  await expectAccessible(page);

  for (let removed = 0; removed < 2; removed++) await page.getByRole('button', { name: 'Remove' }).first().click();
  await press('Fit');
  await expect(page.locator('#error')).toContainText(`“${HOSTILE_NAME}” needs at least 3 takes, and has 2.`);
  expect(errors).toEqual([]);
});

test('the teach page records sounds, fits both kinds of model, saves one and loads it', async ({ page }) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const load = (buffer) =>
    page.locator('#model-file').setInputFiles({ name: 'm.json', mimeType: 'text/plain', buffer });
  const save = async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), press('Save model')]);
    return readFileSync(await download.path());
  };
  const status = page.locator('#fit-status');
  const verdict = page.locator('#verdict');
  await page.goto('/demo/teach/');
  await page.getByLabel('What to teach').selectOption('mixtures');
  await press('Fit');
  await expect(page.locator('#error')).toHaveText('Record at least two sounds first.');

  for (const [at, [label, name]] of Object.entries({ hiss: 'hiss', hum: HOSTILE_NAME }).entries()) {
    const lesson = page.locator('#sounds .lesson').nth(at);
    await play(page, label, 1);
    await lesson.getByRole('textbox').fill(name);
    await lesson.getByRole('button', { name: 'Record' }).click();
    await expect(lesson).toContainText('1 take');
  }
  await press('Fit');
  await expect(verdict).toHaveText(HOSTILE_NAME);
  await play(page, 'hiss', 2);
  await expect(verdict).toHaveText('hiss');

  await playSamples(page, 'muted', new Float32Array(RATE));
  await expect(verdict).toHaveText(NONE);

  await page.getByLabel('What to teach').selectOption('dmel');
  const mixtures = await save();
  await press('Fit');
  await load(Buffer.from(mixtures.toString().replace('"hiss"', `"${NONE}"`)));
  await expect(page.getByRole('button', { name: 'Fit', exact: true })).toBeEnabled({ timeout: 90_000 });
  await expect(status).toHaveText(`Loaded “m.json”. Gaussian mixtures for “${NONE}” and “${HOSTILE_NAME}”.`);
  await expect(page.locator('#chances label')).toHaveText([NONE, HOSTILE_NAME]);

  await page.getByRole('button', { name: 'Fit', exact: true }).dblclick();
  await expect(status).toContainText(`DMEL for “hiss” and “${HOSTILE_NAME}”`, { timeout: 90_000 });
  const saved = await save();

  await page.reload();
  await load(saved);
  await press('Built-in sound');
  await play(page, 'hum', 3);
  await expect(verdict).toHaveText(HOSTILE_NAME);
  // A damaged file leaves the last model at work.
  await load(saved.subarray(0, 100));
  await expect(page.locator('#error')).toContainText('“m.json” is not a model of words or sounds, or it is damaged.');
  await play(page, 'hiss', 3);
  await expect(verdict).toHaveText('hiss');
  await play(page, 'whistle', 1);
  await expect(verdict).toHaveText(NONE);
  expect(errors).toEqual([]);
});

test('an unplugged microphone ends a take, and says so', async ({ page }) => {
  await page.addInitScript(installMoodyMicrophone);
  await page.goto('/demo/teach/');
  await page.getByRole('button', { name: 'Microphone' }).click();
  await expect(page.locator('#sources')).toContainText('Source: the microphone');
  await page.getByRole('button', { name: 'Record' }).first().click();
  await expect(page.locator('#prompt')).toContainText('Say it');
  await unplug(page);
  await expect(page.locator('#prompt')).toBeEmpty();
  await expect(page.locator('#error')).toContainText('unplugged');
  await expect(page.getByRole('button', { name: 'Finish' })).toBeHidden();
});
