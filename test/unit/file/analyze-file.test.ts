// Node has Blob and fetch, and WAV and FLAC need no decoder of a browser. test/browser/file has the other formats.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { analyzeFile } from '../../../src/file/index.js';
import { analyze, presets } from '../../../src/index.js';
import { listen, sendFile } from '../../support/file-server.js';
import { maxError, noise, tone } from '../../support/signals.js';
import { floatWav, wavFile } from '../../support/wav-file.js';
import { flacFile, flacFrame, recording } from '../decode/files.js';

const RATE = 16000;
/** Over three pages of the file. */
const samples = noise(14 * RATE);
const wav = floatWav(samples, RATE);
const blobOf = (...parts: Uint8Array[]) => new Blob(parts);
const RMS = { features: ['rms'] } as const;

function stereoWav(left: Float32Array, right: Float32Array): Blob {
  const interleaved = Float32Array.from({ length: 2 * left.length }, (_, at) => (at % 2 ? right : left)[at >> 1]);
  return blobOf(wavFile(new Uint8Array(interleaved.buffer), { encoding: 'float', bits: 32, channels: 2, rate: RATE }));
}

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

test('it gives the bits of analyze, whole-clip steps included', async () => {
  const options = { features: ['logMel', 'rms'], config: presets.whisper() } as const;
  const [actual, expected] = [await analyzeFile(blobOf(wav), options), analyze(samples, RATE, options)];
  expect(actual).toMatchObject({ info: expected.info, duration: 14, channelCount: 1, warnings: [] });
  expect(actual.logMel.shape).toEqual(expected.logMel.shape);
  for (const name of options.features) expect(maxError(actual[name].data, expected[name].data)).toBe(0);
  expect(maxError(actual.times, expected.times)).toBe(0);
});

test('the meters read every channel, and the other features the mean, the first or the chosen one', async () => {
  const [left, right] = [noise(RATE, 1), tone(440, RATE, RATE)];
  const features = ['rms', 'lufsMomentary', 'stereoCorrelation'] as const;
  for (const config of [{}, { input: { downmix: 'first' } }] as const) {
    const actual = await analyzeFile(stereoWav(left, right), { features, config });
    const expected = analyze([left, right], RATE, { features, config });
    for (const name of features) expect(actual[name]).toEqual(expected[name]);
  }
  expect((await analyzeFile(stereoWav(left, right), { ...RMS, channel: 'right' })).rms).toEqual(
    analyze(right, RATE, RMS).rms,
  );
  await expect(analyzeFile(stereoWav(left, right), { ...RMS, channel: 2 })).rejects.toMatchObject({
    code: 'no-such-channel',
  });
});

test('channels that cancel are told, in the result and the console', async () => {
  const left = tone(440, RATE, 2 * RATE);
  const { warnings } = await analyzeFile(
    stereoWav(
      left,
      left.map((sample) => -sample),
    ),
    RMS,
  );
  expect(warnings).toEqual([expect.stringContaining('cancel')]);
  expect(console.warn).toHaveBeenCalledWith(expect.stringContaining('cancel'));
});

test('a sound that is far longer than its header states loses no frame', async () => {
  const integers = Array.from(noise(4000), (sample) => Math.round(sample * 2 ** 14));
  const frames = Array.from({ length: 4 }, (_, number) => flacFrame([integers], 16, number));
  const options = { ...RMS, config: { stft: { fftSize: 32, hopSize: 16 } } };
  const { rms } = await analyzeFile(blobOf(flacFile(frames, { samples: 100 })), options);
  const whole = Float32Array.from({ length: 16_000 }, (_, at) => integers[at % 4000] / 2 ** 15);
  expect(rms).toEqual(analyze(whole, RATE, options).rms);
});

describe('while the file is read', () => {
  // Each look at the clock takes a second, so every block is reported, and ends a turn.
  beforeEach(() => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  });

  test('the result grows in one piece of memory, and its duration is known from the start', async () => {
    const progress = [];
    const reading = analyzeFile(blobOf(wav), { ...RMS, onProgress: (step) => progress.push(step) });
    const sound = await reading.growing;
    const first = sound.rms.data;
    expect([sound.duration, sound.isGrowing]).toEqual([14, true]);
    const states = [];
    sound.onGrowth(() => states.push([sound.times.length, sound.rms.shape[0], sound.isGrowing]));

    const { rms } = await reading;
    expect(first.length).toBeLessThan(rms.data.length / 2);
    expect(first.buffer).toBe(rms.data.buffer);
    expect(states.length).toBeGreaterThan(3);
    expect(states.every(([times, rows, isGrowing], at) => times === rows && isGrowing === at < states.length - 1)).toBe(
      true,
    );
    expect(sound.rms).toEqual(rms);
    expect(progress.map(({ seconds }) => seconds)).toEqual(
      progress.map(({ seconds }) => seconds).sort((a, b) => a - b),
    );
    expect(progress.at(-1)).toEqual({ seconds: 14, duration: 14 });
  });

  test('an abort fails the call, ends the growth, and nothing more is read', async () => {
    const blob = blobOf(floatWav(new Float32Array(100 * RATE), RATE));
    const slice = vi.spyOn(blob, 'slice');
    const controller = new AbortController();
    const reading = analyzeFile(blob, { ...RMS, signal: controller.signal });
    const sound = await reading.growing;
    controller.abort();
    const [reads, frames] = [slice.mock.calls.length, sound.times.length];
    await expect(reading).rejects.toMatchObject({ code: 'aborted' });
    // Another reading takes many turns, in which the first would have gone on.
    await analyzeFile(blobOf(wav), RMS);
    expect([slice.mock.calls.length, sound.times.length, sound.isGrowing]).toEqual([reads, frames, false]);
  });

  test('a break fails the call after the growth has started, unless partial is set', async () => {
    const cut = blobOf(wav.subarray(0, -4 * RATE));
    const reading = analyzeFile(cut, RMS);
    const sound = await reading.growing;
    await expect(reading).rejects.toThrow(/cut short.*add partial: true to take its first 13.00 s/);
    expect(sound.isGrowing).toBe(false);
    expect(await analyzeFile(cut, { ...RMS, partial: true })).toMatchObject({ duration: 13 });
  });
});

test.each([
  ['text', blobOf(Buffer.from('Dear diary')), RMS, 'invalid-input', 'not audio'],
  ['an empty file', blobOf(), RMS, 'invalid-input', 'is empty'],
  ['bytes', wav, RMS, 'invalid-input', 'new Blob'],
  ["an element's empty src", '', RMS, 'invalid-input', 'set that first'],
  ['a misspelt channel', blobOf(wav), { ...RMS, channel: 'centre' }, 'invalid-option', "'center'"],
  ['a signal that has fired', blobOf(wav), { ...RMS, signal: AbortSignal.abort() }, 'aborted', 'aborted'],
  ['a codec that is missing', blobOf(recording('tones.opus')), RMS, 'unsupported', 'cannot decode Opus'],
  [
    'too many values',
    blobOf(wav),
    { features: ['power'], config: { stft: { fftSize: 8192, hopSize: 1 } } },
    'too-large',
    'limit of 2000 MB',
  ],
])('%s is refused, whichever promise is awaited', async (_, file, options, code, words) => {
  const refusal = { code, message: expect.stringContaining(words) };
  await expect(analyzeFile(file, options)).rejects.toMatchObject(refusal);
  await expect(analyzeFile(file, options).growing).rejects.toMatchObject(refusal);
});

describe('from a URL', () => {
  const folder = mkdtempSync(join(tmpdir(), 'melstream-file-'));
  const put = (name: string, content: Uint8Array | string): string => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  let server: Awaited<ReturnType<typeof listen>>;
  beforeAll(async () => {
    const files = {
      usual: put('a.wav', wav),
      empty: put('b.wav', ''),
      longer: put('c.wav', Buffer.concat([wav, wav])),
    };
    server = await listen((request, response) => {
      const { url, headers } = request;
      const isLater = !headers.range?.startsWith('bytes=0-');
      if (url === '/missing?key=secret') response.writeHead(404).end();
      else if (url === '/page') response.end('<!doctype html><title>App</title>');
      else if (url === '/whole') response.end(wav);
      else if (url === '/dropped' && isLater) response.destroy();
      else if (url === '/empty') sendFile(request, response, files.empty);
      else if (url === '/changing' && isLater) sendFile(request, response, files.longer);
      else sendFile(request, response, files.usual, url === '/capped' ? 100_001 : undefined);
    });
  });
  afterAll(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });

  test.each(['/ranges', '/capped', '/whole'])('%s gives the same bits', async (path) => {
    const { rms } = await analyzeFile(new URL(path, server.origin), RMS);
    expect(rms).toEqual(analyze(samples, RATE, RMS).rms);
  });

  test.each([
    ['/missing?key=secret', 'download-failed', /missing could not be fetched: its server answered 404/],
    ['/dropped', 'download-failed', /could not be fetched/],
    ['/changing', 'download-failed', /changed on its server/],
    ['/page', 'invalid-input', /a web page/],
    ['/empty', 'invalid-input', /is empty/],
  ])('%s is refused', async (path, code, message) => {
    await expect(analyzeFile(server.origin + path, RMS)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});
