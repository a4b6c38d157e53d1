import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';
import { answerPrompts, installMoodyMicrophone, unplug } from '../../support/moody-microphone.js';
import { babble, tone } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';

const RATE = 16000;

const voicePath = join(tmpdir(), `melstream-invert-${process.pid}.wav`);
test.use({ launchOptions: chromiumOptions(`--use-file-for-fake-audio-capture=${voicePath}`) });
test.beforeAll(() => writeFileSync(voicePath, floatWav(babble(RATE, 2 * RATE), RATE)));
test.afterAll(() => rmSync(voicePath));

/** Keeps what the page plays and the microphone tracks that it opens. */
function watchAudio() {
  Object.assign(window, { played: [], tracks: [] });
  // The page plays at the device's rate. At RATE, that leaves the rebuilt samples as they are.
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
  const { getUserMedia } = MediaDevices.prototype;
  MediaDevices.prototype.getUserMedia = async function (constraints) {
    const stream = await getUserMedia.call(this, constraints);
    window.tracks.push(...stream.getTracks());
    return stream;
  };
}

async function play(page, name: string): Promise<number[]> {
  await page.getByRole('button', { name }).click();
  await page.waitForFunction(() => window.played.length > 0);
  return page.evaluate(() => [...window.played.pop().getChannelData(0)]);
}

const rms = (samples: number[]) => Math.sqrt(samples.reduce((sum, sample) => sum + sample ** 2, 0) / samples.length);

/** Near 1 for a sound of this pitch, and near 0 for noise. */
function periodicity(samples: number[], hz: number): number {
  const lag = Math.round(RATE / hz);
  const product = samples.slice(lag).reduce((sum, sample, at) => sum + sample * samples[at], 0);
  return product / (samples.length * rms(samples) ** 2);
}

const errorDb = async (page, panel: string) => Number.parseFloat(await page.locator(`#${panel} .distance`).innerText());

let failures: Error[];
test.beforeEach(async ({ page }) => {
  failures = [];
  page.on('pageerror', (error) => failures.push(error));
  await page.addInitScript(watchAudio);
  await page.addInitScript(installMoodyMicrophone);
  await page.goto('/demo/invert/');
});
test.afterEach(() => expect(failures).toEqual([]));

test('the built-in sound keeps its pitch through mel, and loses it through 13 MFCCs', async ({ page }) => {
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#status')).toContainText('Ready');
  expect(page.workers()).toHaveLength(1);

  const fromMel = await play(page, 'Play from mel');
  const fromMfcc = await play(page, 'Play from MFCCs');
  expect([fromMel.length, fromMfcc.length]).toEqual([8 * RATE, 8 * RATE]);
  // The tune holds an A4 from 1 s to 2 s.
  const [melNote, mfccNote] = [fromMel, fromMfcc].map((samples) => samples.slice(1.2 * RATE, 1.7 * RATE));
  expect(periodicity(melNote, 440)).toBeGreaterThan(0.8);
  expect(periodicity(mfccNote, 440)).toBeLessThan(0.5);
  expect(rms(fromMfcc)).toBeGreaterThan(rms(fromMel) / 30);

  const iterated = await errorDb(page, 'mel');
  expect(iterated).toBeLessThan(await errorDb(page, 'mfcc'));
  await page.getByRole('slider', { name: 'iterations' }).fill('0');
  await expect.poll(() => errorDb(page, 'mel')).toBeGreaterThan(iterated + 3);
});

test('it records four seconds, lets the microphone go, and plays them back', async ({ page }) => {
  await page.getByRole('button', { name: 'Microphone' }).click();
  await expect(page.locator('#status')).toContainText('Ready: the recording');
  expect(await page.evaluate(() => window.tracks.map((track) => track.readyState))).toEqual(['ended']);
  const original = await play(page, 'Play the original');
  const fromMel = await play(page, 'Play from mel');
  expect([original.length, fromMel.length]).toEqual([4 * RATE, 4 * RATE]);
  expect(Math.abs(20 * Math.log10(rms(fromMel) / rms(original)))).toBeLessThan(1);
});

const open = (page, name: string, samples: Float32Array, rate = RATE) =>
  page.locator('#sources input').setInputFiles({ name, mimeType: 'audio/wav', buffer: floatWav(samples, rate) });

test('a source that fails says why, and the last sound stays', async ({ page }) => {
  const picture = page.locator('#original .sound');
  const pressMicrophone = () => page.getByRole('button', { name: 'Microphone' }).click();
  await answerPrompts(page, 'never');
  await pressMicrophone();
  await expect(page.locator('#task')).toContainText('Waiting for the microphone');
  await open(page, 'voice.wav', babble(RATE, 1.5 * RATE));
  await expect(page.locator('#status')).toContainText('Ready: voice.wav');

  await open(page, '<b>a.wav', new Float32Array(RATE));
  await expect(page.locator('#error')).toContainText('only silence in <b>a.wav');
  await answerPrompts(page, 'refuse');
  await pressMicrophone();
  await expect(page.locator('#error')).toContainText('refused');
  await answerPrompts(page, 'allow');
  await pressMicrophone();
  await expect(page.locator('#task')).toContainText('s left');
  await expect(picture).toBeHidden();
  await unplug(page);
  await expect(page.locator('#error')).toContainText('unplugged');
  await expect(page.getByText('s left')).toBeHidden();

  await expect(picture).toBeVisible();
  await expect(page.locator('#status')).toContainText('Ready: voice.wav');
  expect(await play(page, 'Play from mel')).toHaveLength(1.5 * RATE);
});

test('eight steps of a slider build twice, and Back leaves the slider and its label agreeing', async ({ page }) => {
  await open(page, 'voice.wav', babble(RATE, RATE / 2));
  await expect(page.locator('#status')).toContainText('Ready');
  const bands = page.getByRole('slider', { name: 'bands' });
  await bands.evaluate(async (slider) => {
    window.builds = 0;
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...args) {
      window.builds++;
      postMessage.apply(this, args);
    };
    for (let step = 0; step < 8; step++) {
      slider.stepDown();
      for (const type of ['input', 'change']) slider.dispatchEvent(new Event(type));
      // The page may act on each step, but no answer of the Worker can come between two.
      await null;
    }
  });
  // 16 bands, 125 times a second.
  await expect(page.locator('#mel .numbers')).toHaveText('2,000');
  expect(await page.evaluate(() => window.builds)).toBe(2);

  await page.goto('/test/support/blank.html');
  await page.goBack();
  await expect(page.locator('[for=bands] output')).toHaveText(await bands.inputValue());
});

test('the original has no treble that the comparison lacks', async ({ page }) => {
  const rate = 48000;
  await page.evaluate((sampleRate) => {
    window.AudioContext = class extends Object.getPrototypeOf(AudioContext) {
      constructor() {
        super({ sampleRate });
      }
    };
  }, rate);
  const treble = tone(12000, rate, 1.5 * rate, 0.4);
  const both = tone(1000, rate, 1.5 * rate, 0.1).map((sample, at) => sample + treble[at]);
  await open(page, 'two.wav', both, rate);
  const played = await play(page, 'Play the original');
  expect(played).toHaveLength(1.5 * rate);
  expect(rms(played)).toBeCloseTo(0.1 / Math.SQRT2, 3);
});
