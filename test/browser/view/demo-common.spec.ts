import { expect, type Page, test } from '@playwright/test';
import { tone } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { countColors } from './demo-helpers.js';

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

function openTone(page: Page, name: string, rate: number, seconds: number, hz = 5000) {
  const buffer = Buffer.from(floatWav(tone(hz, rate, seconds * rate), rate));
  return page.locator('#sources input').setInputFiles({ name, mimeType: 'audio/wav', buffer });
}

let pageErrors: string[];
test.beforeEach(({ page }) => {
  pageErrors = [];
  page.on('pageerror', ({ message }) => pageErrors.push(message));
});
test.afterEach(() => expect(pageErrors).toEqual([]));

/** Runs in the page. The loudest bin more than 200 Hz from a 5 kHz tone, and the tone's error against `analyze`, in dB. */
async function playTone({ deviceRate, soundRate, asFile }) {
  const { analyze, createAnalyzer } = await import('/dist/standalone/index.js');
  const { Player } = await import('/demo/common/player.ts');
  const toneAt = (rate) =>
    Float32Array.from({ length: rate }, (_, at) => 0.5 * Math.sin((2 * Math.PI * 5000 * at) / rate));
  const options = { features: ['magnitude'], config: { stft: { window: 'blackman' } } };

  const NativeContext = AudioContext;
  window.AudioContext = class extends NativeContext {
    constructor() {
      super({ sampleRate: deviceRate });
    }
  };
  const player = new Player();
  window.AudioContext = NativeContext;
  const analyzer = await createAnalyzer({ source: player.output, ...options });
  const source = asFile ? window.files[soundRate] : { samples: toneAt(soundRate), rate: soundRate };
  await player.play(source);

  const clip = analyze(toneAt(deviceRate), deviceRate, options);
  const width = clip.magnitude.shape[1];
  const expected = Math.max(...clip.magnitude.data.subarray(20 * width, 21 * width));
  const { frequencies } = clip.info.features.magnitude;
  const decibels = (magnitude) => 20 * Math.log10(magnitude / expected);
  // A false tone is in every frame. The start, or a gap under load, is only in some.
  const heard = [];
  for await (const { magnitude } of analyzer.frames()) {
    const errorDb = Math.abs(decibels(Math.max(...magnitude)));
    const falseDb = decibels(Math.max(...magnitude.filter((_, bin) => Math.abs(frequencies[bin] - 5000) > 200)));
    if (errorDb < 20) heard.push({ errorDb, falseDb });
    if (heard.length === 20) break;
  }
  player.stop();
  await analyzer.close();
  await player.context.close();
  return heard.sort((a, b) => a.falseDb - b.falseDb)[0];
}

test('a sound or a file at another rate than the device has the frames of analyze', async ({ page }) => {
  await page.goto('/test/support/blank.html');
  for (const [deviceRate, soundRate] of [
    [44100, 48000],
    [48000, 44100],
  ]) {
    const base64 = Buffer.from(floatWav(tone(5000, soundRate, soundRate), soundRate)).toString('base64');
    await page.evaluate(
      ([rate, base64]) => {
        window.files = { [rate]: new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], 'tone.wav') };
      },
      [soundRate, base64],
    );
    for (const asFile of [false, true]) {
      const { errorDb, falseDb } = await page.evaluate(playTone, { deviceRate, soundRate, asFile });
      const name = `${asFile ? 'a file' : 'a sound'} of ${soundRate} Hz at ${deviceRate} Hz`;
      expect.soft(errorDb, name).toBeLessThan(0.05);
      // The window's own side lobes reach −75 dB there.
      expect.soft(falseDb, name).toBeLessThan(-70);
    }
  }
});

test('a file is analysed at its own rate, shows its progress, and can be paused, sought and zoomed', async ({
  page,
}) => {
  await page.goto('/demo/');
  for (const rate of [44100, 48000]) {
    await openTone(page, `${rate}.wav`, rate, 1);
    await page.waitForFunction((rate) => window.clip?.info.inputRate === rate && !clip.isGrowing, rate);
    const isEqual = await page.evaluate(async (rate) => {
      const { analyze, presets } = await import('/dist/standalone/index.js');
      const bytes = await (await fetch(document.querySelector('audio').src)).arrayBuffer();
      const samples = new Float32Array(bytes.slice(-rate * Float32Array.BYTES_PER_ELEMENT));
      const config = presets.librosa({
        sr: 22050,
        hop_length: 256,
        pcen: { sr: 22050, hop_length: 256, scale: 2 ** 31 },
      });
      return analyze(samples, rate, { features: ['logMel'], config }).logMel.data.join() === clip.logMel.data.join();
    }, rate);
    expect(isEqual, `at ${rate} Hz`).toBe(true);
  }

  await page.locator('#file progress').evaluate((bar: HTMLProgressElement) => {
    window.fractions = [];
    new MutationObserver(() => bar.checkVisibility() && fractions.push(bar.value)).observe(bar, { attributes: true });
  });
  await openTone(page, 'long.wav', 8000, 90, 440);
  await page.waitForFunction('clip.duration === 90 && !clip.isGrowing');
  expect(await page.evaluate('fractions.some((fraction) => fraction > 0 && fraction < 1)')).toBe(true);
  await expect(page.locator('#file progress')).toBeHidden();

  const media = page.locator('audio');
  await expect(media).toHaveJSProperty('paused', false);
  await press(page, 'Stop');
  await expect(media).toHaveJSProperty('paused', true);
  const picture = page.locator('#logMel canvas');
  const seekTo = async (share: number) => {
    await picture.click({ position: { x: share * (await picture.boundingBox())!.width, y: 100 } });
    return media.evaluate(({ currentTime }: HTMLAudioElement) => currentTime);
  };
  const secondsAcrossHalf = async () => (await seekTo(0.75)) - (await seekTo(0.25));
  expect(await secondsAcrossHalf()).toBeGreaterThan(45);
  await picture.press('+');
  const zoomed = await secondsAcrossHalf();
  expect(zoomed).toBeLessThan(40);

  await page.getByRole('combobox', { name: 'Preset' }).selectOption('Whisper');
  await page.waitForFunction('clip.info.sampleRate === 16000');
  expect(await secondsAcrossHalf()).toBeCloseTo(zoomed, 1);

  await page
    .locator('#sources input')
    .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') });
  await expect(page.getByRole('alert')).toHaveText(/^“a\.txt” .* Try a WAV, MP3 or FLAC file\.$/);
  await expect(page.locator('#file h2')).toHaveText('long.wav');
});

/** Runs in the page. Each request for the microphone waits for `answer()`, or for `answer(name of an error)`. */
function holdPrompts() {
  const { getUserMedia } = MediaDevices.prototype;
  MediaDevices.prototype.getUserMedia = function (constraints) {
    return new Promise((resolve, reject) => {
      window.answer = async (fault) => {
        if (fault) return reject(new DOMException('for programmers', fault));
        const stream = await getUserMedia.call(this, constraints);
        [window.track] = stream.getTracks();
        resolve(stream);
      };
    });
  };
  window.unplug = () => {
    track.stop();
    track.dispatchEvent(new Event('ended'));
  };
}

test('the page says that it waits for the microphone, can be stopped meanwhile, and tells of unplugging', async ({
  page,
}) => {
  await page.addInitScript(holdPrompts);
  await page.goto('/demo/');
  const waiting = page.getByText('Waiting for the microphone');
  const ask = async () => {
    await press(page, 'Microphone');
    await expect(waiting).toBeVisible();
  };
  for (const other of ['Cancel', 'Stop', 'Built-in sound']) {
    await ask();
    await press(page, other);
    await expect(waiting).toBeHidden();
  }
  await expect(page.locator('#state')).toHaveText('Live');
  await page.evaluate('answer()');
  await page.waitForFunction("track.readyState === 'ended'");
  await expect(page.locator('#sources [role=status]')).toHaveText('Source: the built-in sound');

  await ask();
  await page.evaluate("answer('NotFoundError')");
  await expect(page.getByRole('alert')).toContainText('No microphone was found. Plug one in');

  await ask();
  await page.evaluate('answer()');
  await expect(page.locator('#sources [role=status]')).toHaveText('Source: the microphone');
  await page.evaluate('unplug()');
  await expect(page.getByRole('alert')).toContainText('The microphone was unplugged');
  await expect(page.locator('#state')).toHaveText('Stopped');

  await page.evaluate(async () => {
    const { runTask } = await import('/demo/common/task.ts');
    const { openMicrophone, record } = await import('/demo/common/microphone.ts');
    runTask(async (task) => record(await openMicrophone(task), task, { seconds: 60, config: {} }));
  });
  await expect(waiting).toBeVisible();
  await page.evaluate('answer()');
  await expect(page.getByText(/Recording: \d+ s left/)).toBeVisible();
  await page.evaluate('unplug()');
  await expect(page.getByRole('alert')).toContainText('The microphone was unplugged');
  await expect(page.getByText(/Recording: \d+ s left/)).toBeHidden();
});

test('after Freeze or Stop, a new preset redraws the last sound', async ({ page }) => {
  await page.goto('/demo/');
  const picture = page.locator('#logMel canvas');
  const preset = page.getByRole('combobox', { name: 'Preset' });
  const description = () => picture.getAttribute('aria-label');
  const ofBuiltIn = await expect(picture).toHaveAttribute('aria-label', /./).then(description);
  await press(page, 'Built-in sound');
  await page.waitForFunction('window.analyzer?.stats.delivered > 80');

  const ofLive = await description();
  const expectRedrawn = async () => {
    await expect.poll(description).not.toContain(ofLive);
    expect(await description()).not.toBe(ofBuiltIn);
    await expect.poll(() => countColors(page, 'logMel')).toBeGreaterThan(100);
  };

  await press(page, 'Freeze');
  await preset.selectOption('YAMNet');
  await expectRedrawn();
  await press(page, 'Freeze');
  await expect(picture).toHaveAttribute('aria-label', ofLive);

  await press(page, 'Stop');
  await expect(page.locator('#state')).toHaveText('Stopped');
  await preset.selectOption('Kaldi');
  await expectRedrawn();
});

test('after Back, a slider and its label agree', async ({ page }) => {
  await page.goto('/demo/');
  const slider = page.getByRole('slider', { name: 'Mel bands' });
  const label = page.locator('.field', { has: slider }).locator('.value');
  await slider.fill('40');
  await expect(label).toHaveText('40');
  await page.goto('/test/support/blank.html');
  await page.goBack();
  await expect(page.locator('#kernel')).toHaveText('simd');
  await expect(label).toHaveText(await slider.inputValue());
});
