import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';
import { answerPrompts, installMoodyMicrophone, unplug } from '../../support/moody-microphone.js';
import { amplitudeAt, hzOf, play, RATE, square } from '../../support/notes.js';
import { floatWav } from '../../support/wav-file.js';

const A3 = 57;

const notePath = join(tmpdir(), `melstream-timbre-${process.pid}.wav`);
test.use({ launchOptions: chromiumOptions(`--use-file-for-fake-audio-capture=${notePath}`) });
test.beforeAll(() => writeFileSync(notePath, floatWav(play(square, A3, 4), RATE)));
test.afterAll(() => rmSync(notePath));

function keepWhatIsPlayed() {
  window.played = [];
  // The page plays at the device's rate. At RATE, that leaves the notes' samples as they are.
  window.AudioContext = class extends AudioContext {
    constructor() {
      super({ sampleRate: 16000 });
    }
  };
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

const status = (page, panel: string) => page.locator(`#${panel} [role=status]`);

test('it records a note, blends it with another, and plays the keys', async ({ page }) => {
  const failures = [];
  page.on('pageerror', (error) => failures.push(error));
  await page.addInitScript(keepWhatIsPlayed);
  await page.goto('/demo/timbre/');
  await expect(status(page, 'blend')).toContainText('C4, 50%');

  await page.getByRole('button', { name: 'Record the first note' }).click();
  await expect(status(page, 'first')).toHaveText('Heard A3 in the recording.');
  await page.getByRole('combobox', { name: 'second note' }).selectOption('Brass');
  await expect(status(page, 'second')).toHaveText('Heard A♯3 in the brass.');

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
  await expect(page.getByRole('alert')).toContainText('only silence or a faint sound in <b>a.wav');
  await expect(status(page, 'second')).toContainText('the brass');
  expect(failures).toEqual([]);
});

test("no letter, list or failed recording loses the visitor's own note", async ({ page }) => {
  await page.addInitScript(installMoodyMicrophone);
  await page.goto('/demo/timbre/');
  const list = page.getByRole('combobox', { name: 'first note' });
  const pressRecord = () => page.getByRole('button', { name: 'Record the first note' }).click();
  await page.locator('#first input').setInputFiles(notePath);
  await expect(list).toHaveValue('Your own');

  await list.press('b');
  await list.press('f');
  await expect(status(page, 'blend')).toContainText('F4');
  await expect(list).toHaveValue('Your own');

  await answerPrompts(page, 'never');
  await pressRecord();
  await expect(page.locator('#task')).toContainText('Waiting for the microphone');
  await list.selectOption('Clarinet');
  await expect(status(page, 'first')).toHaveText('Heard A3 in the clarinet.');

  await answerPrompts(page, 'allow');
  await pressRecord();
  await expect(page.locator('#task')).toContainText('s left');
  await unplug(page);
  await expect(page.locator('#error')).toContainText('unplugged');
  await expect(page.getByText('s left')).toBeHidden();

  await list.selectOption('Your own');
  await expect(status(page, 'first')).toContainText('Heard A3 in melstream-timbre');
});

test('eight notes whose peaks coincide do not clip', async ({ page }) => {
  await page.goto('/test/support/blank.html');
  const peakOfChord = (notes: number) =>
    page.evaluate(async (count) => {
      const { Speaker } = await import('/demo/timbre/speaker.ts');
      const context = Object.assign(new OfflineAudioContext(1, 8000, 16000), { resume() {} });
      window.AudioContext = new Proxy(AudioContext, { construct: () => context });
      const speaker = new Speaker();
      const sound = { samples: new Float32Array(4000).fill(0.3), rate: 16000 };
      for (let note = 0; note < count; note++) speaker.play(sound);
      return Math.max(...(await context.startRendering()).getChannelData(0));
    }, notes);
  expect(await peakOfChord(1)).toBeCloseTo(0.3, 3);
  const peak = await peakOfChord(8);
  expect(peak).toBeGreaterThan(0.8);
  expect(peak).toBeLessThan(1);
});
