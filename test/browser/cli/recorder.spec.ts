import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { analyze } from '../../../src/index.js';
import { maxError, peak } from '../../support/signals.js';

const COMMAND = join(import.meta.dirname, '../../../dist/cli/main.js');
const NPY_HEADER_BYTES = 128;

/** With a time slice, the recorder writes as a live stream, and states no sizes. */
const RECORDERS = {
  'opus.webm': { mimeType: 'audio/webm;codecs=opus' },
  'live.webm': { mimeType: 'audio/webm;codecs=opus', timeSlice: 100 },
  'voice.webm': { mimeType: 'audio/webm;codecs=opus', audioBitsPerSecond: 16_000 },
  'pcm.webm': { mimeType: 'audio/webm;codecs=pcm' },
  'fragments.mp4': { mimeType: 'audio/mp4;codecs=opus' },
};

/** In the page: records a sweep and a steady tone with every recorder at once, and decodes each recording. */
async function recordAndDecode(recorders) {
  const context = new AudioContext({ sampleRate: 48_000 });
  const destination = new MediaStreamAudioDestinationNode(context);
  const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
  merger.connect(new GainNode(context, { gain: 0.3 })).connect(destination);
  const [sweep, steady] = [200, 1000].map((frequency) => new OscillatorNode(context, { type: 'sawtooth', frequency }));
  sweep.frequency.linearRampToValueAtTime(800, 2);
  for (const [channel, oscillator] of [sweep, steady].entries()) {
    oscillator.connect(merger, 0, channel);
    oscillator.start();
  }
  await context.resume();

  const toBase64 = (buffer: ArrayBuffer) => new Uint8Array(buffer).toBase64();
  const record = async ([name, { timeSlice, ...options }]) => {
    const recorder = new MediaRecorder(destination.stream, options);
    const parts = [];
    recorder.ondataavailable = ({ data }) => parts.push(data);
    const next = (event: string) => new Promise((resolve) => recorder.addEventListener(event, resolve));
    recorder.start(timeSlice);
    await next('start');
    const end = context.currentTime + 1;
    while (context.currentTime < end) await new Promise((resolve) => setTimeout(resolve, 20));
    recorder.stop();
    await next('stop');

    const bytes = await new Blob(parts).arrayBuffer();
    const file = toBase64(bytes);
    const decoded = await context.decodeAudioData(bytes);
    return { name, file, channels: [0, 1].map((channel) => toBase64(decoded.getChannelData(channel).slice().buffer)) };
  };
  const results = await Promise.all(Object.entries(recorders).map(record));
  await context.close();
  return results;
}

const floatsOf = (bytes: Uint8Array) => new Float32Array(Uint8Array.from(bytes).buffer);

test("the command's features of MediaRecorder's files are those of the browser's own decoding", async ({ page }) => {
  await page.goto('/test/support/blank.html');
  await page.mouse.click(1, 1);
  const recordings = await page.evaluate(recordAndDecode, RECORDERS);

  const [input, out] = [test.info().outputPath('in'), test.info().outputPath('out')];
  mkdirSync(input);
  for (const { name, file } of recordings) writeFileSync(join(input, name), Buffer.from(file, 'base64'));
  const args = [COMMAND, 'extract', input, '--features', 'mel', '--jobs', '1', '--out', out];
  execFileSync(process.execPath, args, { env: { ...process.env, PATH: '' } });

  for (const { name, channels } of recordings) {
    const samples = channels.map((channel) => floatsOf(Buffer.from(channel, 'base64')));
    const expected = analyze(samples, 48_000, { features: ['mel'] }).mel.data;
    const actual = floatsOf(readFileSync(join(out, `${name.split('.')[0]}.mel.npy`)).subarray(NPY_HEADER_BYTES));
    expect(peak(expected), `${name} has sound`).toBeGreaterThan(1);
    expect(maxError(actual, expected) / peak(expected), name).toBeLessThan(1e-5);
  }
});
