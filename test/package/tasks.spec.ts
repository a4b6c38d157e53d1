// The tutorial and the manual's recipes, taken word for word, built against the tarball and driven as a user would.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { test as base, expect, type Page } from '@playwright/test';
import { synthesizeAlexa } from '../../demo/keyword/voice.js';
import { chromiumOptions, chromiumPath } from '../support/chromium.js';
import { noise, tone } from '../support/signals.js';
import { sayWord, takesOf } from '../support/spoken-words.js';
import { floatWav } from '../support/wav-file.js';
import { inApp, inScratch, loadVite, run } from './app.js';
import { blocks } from './manual.js';

const RATE = 16000;

const recipe = (heading: string, language: string) => blocks('recipes.md', heading, language)[0];
const step = (heading: string, language: string) => blocks('tutorial.md', heading, language);

/** Writes files into a new folder of the app, and returns its path. */
function writeFolder(name: string, files: Record<string, string | Uint8Array>): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(inApp(name, path)), { recursive: true });
    writeFileSync(inApp(name, path), content);
  }
  return inApp(name);
}

const wholePage = (body: string) =>
  `<!doctype html><meta charset="utf-8">${body}<script type="module" src="./main.ts"></script>`;

const filesOf = (heading: string, page = 'recipes.md') => ({
  'index.html': wholePage(blocks(page, heading, 'html')[0]),
  'main.ts': blocks(page, heading, 'ts')[0],
});

/** Runs in the page. Its microphone hears only what `say` plays, so a test can wait for a prompt before it speaks. */
function installMicrophone(): void {
  const context = new AudioContext();
  const room = new ConstantSourceNode(context, { offset: 0 });
  const mixer = room.connect(new GainNode(context));
  room.start();
  navigator.mediaDevices.getUserMedia = async () => mixer.connect(context.createMediaStreamDestination()).stream;
  window.say = async (wav: string, loop = false) => {
    const buffer = await context.decodeAudioData(Uint8Array.from(atob(wav), (byte) => byte.charCodeAt(0)).buffer);
    const voice = new AudioBufferSourceNode(context, { buffer, loop });
    voice.connect(mixer);
    voice.start();
    if (!loop) await new Promise((resolve) => voice.addEventListener('ended', resolve));
  };
}

const say = (page: Page, samples: Float32Array, rate = RATE) =>
  page.evaluate((wav) => window.say(wav), floatWav(samples, rate).toString('base64'));

const keepSaying = (page: Page, samples: Float32Array) =>
  page.evaluate((wav) => window.say(wav, true), floatWav(samples, RATE).toString('base64'));

const test = base.extend({
  /** Builds these files with Vite, and opens the page. */
  async open({ page }, use, { testId }) {
    const problems: string[] = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('console', (message) => {
      if (/melstream/i.test(message.text())) problems.push(message.text());
    });
    await page.addInitScript(installMicrophone);
    let server: { close(): Promise<void> };
    await use(async (files, alias = {}) => {
      const config = { root: writeFolder(testId, files), logLevel: 'error', resolve: { alias }, preview: { port: 0 } };
      const vite = await loadVite();
      await vite.build(config);
      server = await vite.preview(config);
      await page.goto(server.resolvedUrls.local[0]);
    });
    await server?.close();
    expect(problems).toEqual([]);
  },
});

const countColors = (page: Page) =>
  page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const column = canvas.getContext('2d').getImageData(canvas.width - 60, 0, 1, canvas.height);
    return new Set(new Uint32Array(column.data.buffer)).size;
  });

test.describe('the tutorial', () => {
  const [html] = step('2. Make an app', 'html');

  test('draws the sound', async ({ page, open }) => {
    await open({ 'index.html': html, 'main.ts': step('3. Draw the sound', 'ts')[0] });
    await page.getByRole('button').click();
    await expect(page.locator('output')).toHaveText(/^Frame \d+ has 32 bands/);
    await keepSaying(page, noise(RATE));
    await expect.poll(() => countColors(page)).toBeGreaterThan(5);
  });

  test('hears "Alexa", and not noise', async ({ page, open }) => {
    const [model, main] = step('4. Run a model', 'ts');
    await open({ 'index.html': html, 'model.ts': model, 'main.ts': main });
    await page.getByRole('button').click();
    await expect(page.locator('output')).toHaveText('Say "Alexa".');
    await say(page, noise(3 * RATE, 1, 0.05));
    await expect(page.locator('output')).toHaveText('Say "Alexa".');
    const { samples, rate } = synthesizeAlexa();
    await say(page, samples, rate);
    await expect(page.locator('output')).toContainText('Heard "Alexa"');
  });
});

test('a tuner', async ({ page, open }) => {
  await open(filesOf('A tuner'));
  await keepSaying(page, tone(445, RATE, RATE));
  // 1200 · log2(445 / 440) = 19.6
  await expect(page.locator('p')).toHaveText(/^A4, (19|20) cents, 44(4\.9|5\.0|5\.1) Hz$/);
});

test('a loudness meter', async ({ page, open }) => {
  const [html, main] = ['html', 'ts'].map((language) => blocks('meters.md', 'A live meter', language)[0]);
  await open({ 'index.html': wholePage(html), 'main.ts': main });
  // The test's microphone is stereo, where a tone of 1 kHz reads its peak level.
  await keepSaying(page, tone(1000, RATE, RATE, 0.1));
  await expect(page.locator('p')).toHaveText(/^-20\.\d LUFS, peak -(19|20)\.\d dBTP$/);
});

test('a visual that follows the beat', async ({ page, open }) => {
  const song = noise(60 * RATE).map((hiss, at) => hiss * Math.exp(-40 * ((at / RATE) % 0.5)));
  await open({ ...filesOf('A visual that follows the beat'), 'public/song.wav': floatWav(song, RATE) });
  await page.locator('audio').press('Space');
  await expect(page.locator('p')).toHaveText('120 beats a minute');
  await page.waitForFunction(() => document.querySelector('div').getAnimations().length > 0);
});

test('a wake word of your own', async ({ page, open }) => {
  await open(filesOf('A wake word of your own', 'keyword.md'));
  const output = page.locator('output');
  for (const [index, take] of takesOf('why', RATE).entries()) {
    await expect(output).toContainText(`take ${index + 1} of 5`);
    // In one call, so that a slow machine cannot miss the two seconds.
    const wav = floatWav(Float32Array.of(...new Float32Array(RATE / 4), ...take), RATE).toString('base64');
    await page.getByRole('button').evaluate((button, wav) => Promise.all([button.click(), window.say(wav)]), wav);
  }
  await expect(output).toHaveText('Listening.');
  await say(page, Float32Array.of(...sayWord('yaw', { rate: RATE, seed: 6 }), ...new Float32Array(RATE)));
  await expect(output).toHaveText('Listening.');
  await say(page, sayWord('why', { rate: RATE, seed: 6 }));
  await expect(output).toContainText('Heard it');
});

/** The weights are too large for a test. types.spec.ts checks the recipes against the real library's types. */
const WHISPER_STAND_IN = `
    export class Tensor { constructor(type, data, dims) { Object.assign(this, { type, data, dims }); } }
    export const AutoModelForSpeechSeq2Seq = { from_pretrained: () => ({ generate: ({ inputs }) => inputs }) };
    export const AutoTokenizer = { from_pretrained: () => ({ batch_decode: ({ type, dims, data }) => {
      const band = Math.floor(data.indexOf(data.reduce((a, b) => Math.max(a, b))) / 3000);
      return [type + ' [' + dims + '], loudest in band ' + band];
    } }) };`;
const WHISPER_ALIAS = { '@huggingface/transformers': '/stand-in.js' };

test('push to talk gives Whisper its tensor', async ({ page, open }) => {
  await open({ ...filesOf('Push to talk with Whisper'), 'stand-in.js': WHISPER_STAND_IN }, WHISPER_ALIAS);
  await expect(page.getByRole('button')).toBeEnabled();
  // Whisper's 80 bands are centred at 1, 2, … 81ths of 45.25 mels, and under 1 kHz a mel is 200 / 3 Hz.
  // The second tone is softer, so it wins only if the first take is gone.
  for (const [band, amplitude] of [
    [10, 0.5],
    [20, 0.1],
  ]) {
    await page.getByRole('button').hover();
    await page.mouse.down();
    await say(page, tone((((band + 1) * 45.25) / 81) * (200 / 3), RATE, RATE, amplitude));
    await say(page, new Float32Array(RATE / 2));
    await page.mouse.move(400, 400);
    await page.mouse.up();
    await expect(page.locator('output')).toHaveText(`float32 [1,80,3000], loudest in band ${band}`);
  }
});

async function listenAndSpeak(page: Page): Promise<void> {
  await page.getByRole('button').click();
  await expect(page.getByRole('button')).toBeDisabled();
  const { samples, rate } = synthesizeAlexa();
  await say(page, samples.subarray(rate), rate);
}

test('speech goes to a server', async ({ page, open }) => {
  await page.route('**/transcribe', (route) => {
    const isWav = /filename="utterance.wav".*RIFF.{4}WAVE/s.test(route.request().postDataBuffer().toString('latin1'));
    return route.fulfill({ json: { text: isWav ? 'a WAV file' : 'something else' } });
  });
  await open(filesOf('Send speech to a server', 'speech.md'));
  await listenAndSpeak(page);
  await expect(page.locator('li')).toHaveText(['a WAV file']);
});

test('an utterance gives Whisper its tensor', { tag: '@release' }, async ({ page, open }) => {
  await open({ ...filesOf('Transcribe with Whisper', 'speech.md'), 'stand-in.js': WHISPER_STAND_IN }, WHISPER_ALIAS);
  await listenAndSpeak(page);
  await expect(page.locator('li')).toHaveText([/^float32 \[1,80,3000\]/]);
});

test("a call's remote audio", async ({ page, open }) => {
  // The browser tests hear a real connection. Here its event brings the test's track.
  const main = `
    import { markSpeaker } from './call';
    const peer = new EventTarget();
    markSpeaker(peer, document.querySelector('p'), new AbortController().signal);
    const [track] = (await navigator.mediaDevices.getUserMedia()).getTracks();
    peer.dispatchEvent(Object.assign(new Event('track'), { track }));
    window.classes = [];
    new MutationObserver(([{ target }]) => classes.push(target.className)).observe(document.querySelector('p'), { attributes: true });`;
  await open({ 'index.html': wholePage('<p></p>'), 'main.ts': main, 'call.ts': recipe("A call's remote audio", 'ts') });
  await say(page, tone(300, RATE, 3 * RATE));
  await expect.poll(() => page.evaluate('classes.slice(-2)')).toEqual(['speaking', '']);
});

test('an extension', async ({ playwright }) => {
  await run(inApp(), 'sh', '-ec', recipe('An extension', 'sh'));
  const folder = writeFolder('extension', {
    'manifest.json': recipe('An extension', 'json'),
    'popup.html': recipe('An extension', 'html'),
    'popup.js': recipe('An extension', 'js'),
  });
  // Chromium names an unpacked extension after its path, in the letters a to p.
  const digits = [...createHash('sha256').update(folder).digest('hex').slice(0, 32)];
  const id = digits.map((digit) => 'abcdefghijklmnop'[Number.parseInt(digit, 16)]).join('');
  const context = await playwright.chromium.launchPersistentContext(inScratch('profile'), {
    executablePath: chromiumPath(),
    args: [
      ...chromiumOptions().args.filter((flag) => !flag.startsWith('--use-fake')),
      `--load-extension=${folder}`,
      // In place of a press on the toolbar's button, which a test cannot reach.
      `--allowlisted-extension-id=${id}`,
      '--autoplay-policy=no-user-gesture-required',
    ],
    ignoreDefaultArgs: ['--disable-extensions', '--mute-audio'],
  });
  try {
    const popup = await context.newPage();
    const tab = await context.newPage();
    const song = floatWav(noise(RATE, 1, 0.01), RATE).toString('base64');
    await tab.route('http://localhost/', (route) =>
      route.fulfill({ contentType: 'text/html', body: `<audio src="data:audio/wav;base64,${song}" autoplay loop>` }),
    );
    await tab.goto('http://localhost/');
    await tab.bringToFront();
    const failure = new Promise((_, reject) => popup.on('pageerror', reject));
    await popup.goto(`chrome-extension://${id}/popup.html`);
    await Promise.race([failure, expect.poll(() => countColors(popup)).toBeGreaterThan(20)]);
  } finally {
    await context.close();
  }
});

test('testing your own code', async () => {
  const [code, tests] = blocks('recipes.md', 'Testing your own code', 'ts');
  const folder = writeFolder('own-tests', { 'notes.ts': code, 'notes.test.ts': tests });
  expect(await run(folder, 'node', inApp('node_modules/vitest/vitest.mjs'), 'run')).toContain('1 passed');
});
