// Chromium's decoders against the command's. `npm run research -- files` does the same in all three engines.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page, test } from '@playwright/test';
import { decodeFile } from '../../../src/cli/decode/index.js';
import { analyze } from '../../../src/index.js';
import { listen } from '../../support/file-server.js';
import { onPath } from '../../support/programs.js';
import { maxError, tone } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';

const recording = (name: string) => readFileSync(join(import.meta.dirname, '../../unit/recordings', name));

/** The frames of a recording, again and again, so that they fill several batches. */
function repeated(name: string, frameBytes: number, times: number): Buffer {
  const file = recording(name);
  return Buffer.concat(Array(times).fill(file.subarray(file.length % frameBytes)));
}
const LONG_MP3 = repeated('tones-uncounted.mp3', 288, 30);

const read = (page: Page, file: Buffer | string, options = {}) =>
  page.evaluate(
    ([file, options]) => readSamples(file, options),
    [typeof file === 'string' ? file : file.toString('base64'), options],
  );

/** The tones are of 440 Hz and more, so a shift of one sample would be an error of 0.01 or more. */
async function expectCommandsSamples(page: Page, name: string, file = recording(name), options = {}) {
  const path = test.info().outputPath(name);
  writeFileSync(path, file);
  const { samples, rate, warnings } = await decodeFile(path, options);
  const outcome = await read(page, file, options);
  expect(outcome, name).toMatchObject({ duration: samples.length / rate, warnings });
  const actual = new Float32Array(Uint8Array.from(Buffer.from(outcome.samples, 'base64')).buffer);
  expect(maxError(actual, analyze(samples, rate, { features: ['samples'] }).samples.data), name).toBeLessThan(0.002);
}

test.beforeEach(({ page }) => page.goto('/test/browser/file/page.html'));

test("each lossy format has the command's length and place", async ({ page }) => {
  const names = [
    'tones.mp3',
    'tones.ogg',
    'tones.opus',
    'tones-streams.opus',
    'tones-live.webm',
    'tones-vorbis.webm',
    'tones-opus.mp4',
  ];
  const byFfmpeg = onPath('ffmpeg', 'ffmpeg.exe') ? ['tones.m4a', 'tones.aac', 'tones-aac.mka', 'tones-mp3.mka'] : [];
  for (const name of [...names, ...byFfmpeg]) await expectCommandsSamples(page, name);
  await expectCommandsSamples(page, 'long.mp3', LONG_MP3);
  await expectCommandsSamples(page, 'joined.mp3', Buffer.concat([recording('tones.mp3'), recording('tones.mp3')]));
  for (const name of ['surround.ogg', 'surround.opus'])
    await expectCommandsSamples(page, name, undefined, { channel: 1 });
});

test('with no Web Audio, as in a Worker, MP3 goes through WebCodecs', async ({ page }) => {
  await page.evaluate('delete window.OfflineAudioContext');
  await expectCommandsSamples(page, 'long.mp3', LONG_MP3);
});

test('with no WebCodecs, a short file is decoded whole, and a long or damaged one is refused', async ({ page }) => {
  await page.evaluate('delete window.AudioDecoder');
  await expectCommandsSamples(page, 'tones.ogg');
  const long = recording('tones-opus.webm');
  long.writeDoubleBE(601_000, long.indexOf(Buffer.from('448988', 'hex')) + 3);
  expect(await read(page, long)).toEqual({ code: 'unsupported', message: expect.stringContaining('10 minutes') });
  const cut = recording('tones.ogg').subarray(0, -100);
  expect(await read(page, cut)).toEqual({ code: 'invalid-input', message: expect.stringContaining('cut short') });
});

test('a URL of another origin needs CORS, and is read whole if its ranges are hidden', async ({ page }) => {
  const file = floatWav(tone(440, 8000, 80_000), 8000);
  const server = await listen(({ url, headers }, response) => {
    if (url === '/open') response.setHeader('Access-Control-Allow-Origin', '*');
    if (headers.range)
      response.writeHead(206, { 'Content-Range': `bytes 0-99/${file.length}` }).end(file.subarray(0, 100));
    else response.end(file);
  });
  try {
    expect(await read(page, `${server.origin}/closed`)).toEqual({
      code: 'download-failed',
      message: expect.stringContaining('CORS'),
    });
    expect(await read(page, `${server.origin}/open`)).toMatchObject({ duration: 10, warnings: [] });
  } finally {
    server.close();
  }
});

test('the picture fills in, and the user seeks and plays meanwhile', async ({ page }) => {
  // The middle of the file is held back until the test lets it go.
  const file = Buffer.from(floatWav(tone(440, 8000, 60 * 8000), 8000));
  let letGo: () => void;
  const held = new Promise<void>((resolve) => {
    letGo = resolve;
  });
  await page.route('**/held.wav', async (route) => {
    const [start, last] = /(\d+)-(\d+)/.exec(route.request().headers().range).slice(1).map(Number);
    if (start > file.length / 2 && last < file.length - 1) await held;
    const headers = { 'Content-Range': `bytes ${start}-${last}/${file.length}` };
    await route.fulfill({ status: 206, headers, body: file.subarray(start, last + 1) });
  });
  await page.evaluate(async (wav) => {
    const media = new Audio(`data:audio/wav;base64,${wav}`);
    await new Promise((resolve) => media.addEventListener('canplaythrough', resolve));
    const sound = await analyzeFile('held.wav', { features: ['peaks'] }).growing;
    Object.assign(window, { media, sound, view: createWaveform(document.querySelector('canvas'), sound, { media }) });
  }, file.toString('base64'));
  const isDrawnAt = (seconds: number) => page.evaluate(`view.read(view.xAt(${seconds}), 40) !== undefined`);
  await expect.poll(() => isDrawnAt(1)).toBe(true);
  expect(await isDrawnAt(50)).toBe(false);

  await page.locator('canvas').click({ position: { x: await page.evaluate('view.xAt(50)'), y: 40 } });
  await page.keyboard.press('Space');
  await expect.poll(() => page.evaluate('media.currentTime')).toBeGreaterThan(50.2);
  expect(await page.evaluate('sound.isGrowing')).toBe(true);
  letGo();
  await expect.poll(() => isDrawnAt(50)).toBe(true);
});
