// The manual's recipes, taken from its pages word for word, built against the tarball and driven as a user would.
// They need a second install, with three frameworks, so only a release tests them.
import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, type Page, test } from '@playwright/test';
import { chromiumOptions } from '../support/chromium.js';
import { tone } from '../support/signals.js';
import { floatWav } from '../support/wav-file.js';
import { inScratch, install, loadVite, run } from './app.js';
import { blocks } from './manual.js';

const RELEASE = { tag: '@release' };

const inRecipes = (...parts: string[]): string => inScratch('recipes', ...parts);

const [TUNER] = blocks('frameworks.md', 'A tuner in React or Next.js', 'tsx');
const PLAYER = ['html', 'ts'].map((language) => blocks('files.md', 'A file player', language)[0]);
const BARS = ['html', 'ts'].map((language) => blocks('view.md', 'A bar visualiser', language)[0]);

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(inRecipes(path)), { recursive: true });
  writeFileSync(inRecipes(path), content);
}

function writePage(name: string, body: string, script: string): void {
  write(
    `${name}.html`,
    `<!doctype html><meta charset="utf-8">${body}<script type="module" src="./${script}"></script>`,
  );
}

let preview: { close(): Promise<void>; resolvedUrls: { local: string[] } };

test.describe.configure({ mode: 'default' });

const test445Hz = test.extend({
  // The microphone is set by a flag, and its file must be in this run's scratch folder.
  async page({ playwright }, use) {
    const microphone = `--use-file-for-fake-audio-capture=${inRecipes('microphone.wav')}`;
    const browser = await playwright.chromium.launch(chromiumOptions(microphone));
    const page = await browser.newPage();
    const problems: string[] = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    await page.addInitScript(() => {
      const getUserMedia = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
      window.streams = [];
      navigator.mediaDevices.getUserMedia = async (constraints) => {
        streams.push(await getUserMedia(constraints));
        return streams.at(-1);
      };
    });
    await use(page);
    await browser.close();
    expect(problems).toEqual([]);
  },
});

const foundEnvironment = { ...process.env };

test.beforeAll(async () => {
  // Vite sets NODE_ENV in this process for whichever test used it last, and npm and Next.js both read it.
  Object.assign(process.env, { NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' });
  cpSync(join(import.meta.dirname, 'recipes'), inRecipes(), { recursive: true });
  await install(inRecipes(), '--include=dev', inScratch('melstream.tgz'));
  write('microphone.wav', floatWav(tone(445, 48000, 10 * 48000), 48000));
  write('public/song.wav', floatWav(tone(1000, 8000, 60 * 8000), 8000));
  write('public/talk.mp3', floatWav(tone(1000, 8000, 60 * 8000), 8000));
  write('player.ts', PLAYER[1]);
  write('bars.ts', BARS[1]);
  write('Recipe.vue', blocks('frameworks.md', 'Vue', 'vue')[0]);
  write('Recipe.svelte', blocks('frameworks.md', 'Svelte', 'svelte')[0]);
  writePage('player', PLAYER[0], 'player.ts');
  writePage('bars', BARS[0], 'bars.ts');
  for (const name of ['vue', 'svelte']) writePage(name, '<main></main>', `${name}.js`);
  await run(inRecipes(), 'npx', '--no', '--', 'vite', 'build');
  preview = await (await loadVite()).preview({ root: inRecipes(), configFile: false, preview: { port: 0 } });
});

test.afterAll(async () => {
  await preview?.close();
  delete process.env.NODE_ENV;
  Object.assign(process.env, foundEnvironment);
});

const open = (page: Page, name: string) => page.goto(`${preview.resolvedUrls.local[0]}${name}.html`);

const expectMicrophones = (page: Page, count: number) =>
  expect.poll(() => page.evaluate('streams.filter(({ active }) => active).length')).toBe(count);

/** The opaque pixels of a row of the canvas, counted from its top, as { x, color }. */
const rowOf = (page: Page, y: number) =>
  page
    .locator('canvas')
    .last()
    .evaluate((canvas: HTMLCanvasElement, y) => {
      const { data } = canvas.getContext('2d').getImageData(0, y, canvas.width, 1);
      const pixels = Array.from({ length: canvas.width }, (_, x) => ({
        x,
        color: data.slice(4 * x, 4 * x + 4).join(),
      }));
      return pixels.filter(({ color }) => color.endsWith(',255'));
    }, y);

/** On the bare canvas of 800 × 400, the plot lies from x = 38 to 748. */
const PLOT = { left: 38, width: 710 };

async function expectPicture(page: Page): Promise<void> {
  const isInPlot = ({ x }) => x >= PLOT.left && x < PLOT.left + PLOT.width;
  await expect.poll(async () => (await rowOf(page, 200)).filter(isInPlot).length).toBeGreaterThan(10);
}

test445Hz('the Next.js tuner, built for production', RELEASE, async ({ page }) => {
  // As .jsx, since snippets.spec.ts has checked its types, and Next.js would install a TypeScript of its own.
  write('app/page.jsx', TUNER);
  const next = inRecipes('node_modules/next/dist/bin/next');
  await run(inRecipes(), 'node', next, 'build');
  const server = spawn('node', [next, 'start', '--hostname', '127.0.0.1', '--port', '0'], { cwd: inRecipes() });
  try {
    let printed = '';
    server.stdout.on('data', (text) => {
      printed += text;
    });
    await expect.poll(() => printed).toContain('Ready');
    const response = await page.goto(/http:\/\/127\.0\.0\.1:\d+/.exec(printed)[0], { waitUntil: 'networkidle' });
    expect(await response.text(), 'what the server rendered').toMatch(/Listen<\/button>.*<canvas>/);
    for (let take = 0; take < 2; take++) {
      await page.getByRole('button', { name: 'Listen' }).click();
      // 1200 · log2(445 / 440) = 19.6
      await expect(page.getByRole('main')).toContainText(/A4 (19|20) cents/);
      await expectPicture(page);
      await page.getByRole('button', { name: 'Stop' }).click();
      await expectMicrophones(page, 0);
    }
  } finally {
    server.kill();
  }
});

test('the file player', RELEASE, async ({ page }) => {
  await page.setViewportSize({ width: 1000, height: 1000 });
  await open(page, 'player');
  const canvas = page.locator('#spectrogram');
  const time = () => page.locator('audio').evaluate((audio: HTMLAudioElement) => audio.currentTime);
  const playheadX = async () => (await rowOf(page, 30)).find(({ color }) => color === '255,255,255,255')?.x;
  await expect(page.locator('#waveform')).toHaveAccessibleName('Waveform over 1:00');
  await expect(canvas).toHaveAccessibleName('Spectrogram of logMel over 1:00');
  await expectPicture(page);

  const middle = PLOT.left + PLOT.width / 2;
  await canvas.click({ position: { x: middle, y: 200 } });
  await expect.poll(time).toBeCloseTo(30, 0);
  await page.mouse.wheel(0, -480);
  await expect(canvas).toHaveAccessibleName(/from 22\.\d+ to 37\.\d+ seconds/);
  await page.mouse.move(0, 0);
  await expect.poll(playheadX).toBeCloseTo(middle, -1);
  await page.keyboard.press('Space');
  await expect.poll(playheadX).toBeGreaterThan(middle + 20);
});

test('the bar visualiser', RELEASE, async ({ page }) => {
  await open(page, 'bars');
  await expect(page.locator('canvas')).toHaveAccessibleName('Bars of the newest logMel');
  await page.locator('audio').press('Space');
  // Of 128 bands up to half the context's rate, the one at 1 kHz is the tallest. 1 kHz is 15 mels.
  const topMel = await page.evaluate(() => 15 + (27 * Math.log(new AudioContext().sampleRate / 2000)) / Math.log(6.4));
  const xOfTone = (800 * ((129 * 15) / topMel - 0.5)) / 128;
  const farthestTallBar = async () => {
    const distances = (await rowOf(page, 60)).map(({ x }) => Math.abs(x - xOfTone));
    return distances.length > 0 ? Math.max(...distances) : Number.POSITIVE_INFINITY;
  };
  await expect.poll(farthestTallBar).toBeLessThan(13);
});

for (const name of ['vue', 'svelte']) {
  test445Hz(`the ${name} recipe, mounted twice`, RELEASE, async ({ page }) => {
    await open(page, name);
    await page.mouse.click(0, 0);
    for (let take = 0; take < 2; take++) {
      const unmount = await page.evaluateHandle(() => mountRecipe());
      await expect(page.getByRole('main')).toContainText('445 Hz');
      await expectPicture(page);
      await expectMicrophones(page, 1);
      if (name === 'vue') {
        await page.getByRole('button', { name: 'Freeze' }).click();
        await expect(page.getByRole('button')).toHaveText('Go on');
        await expect(page.locator('canvas')).toHaveAccessibleName(/frozen/);
      }
      await unmount.evaluate((unmount) => unmount());
      await expectMicrophones(page, 0);
    }
  });
}
