import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { readRecording } from '../../support/recordings.js';
import { maxError, noise, tone } from '../../support/signals.js';
import { floatWav, wavFile } from '../../support/wav-file.js';

const folder = mkdtempSync(join(tmpdir(), 'melstream-decode-'));
afterAll(() => rmSync(folder, { recursive: true }));

const recording = (name: string) => readFileSync(join(import.meta.dirname, '../recordings', name));
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

function decode(bytes: Uint8Array, channel?: number) {
  writeFileSync(join(folder, 'audio'), bytes);
  return readRecording(join(folder, 'audio'), channel);
}

async function expectSame(variant: Uint8Array, original: Uint8Array): Promise<void> {
  const [actual, expected] = [await decode(variant), await decode(original)];
  expect([actual.samples.length, maxError(actual.samples, expected.samples)]).toEqual([expected.samples.length, 0]);
}

describe('WAV', () => {
  test.each([
    ['pcm', 8, 'RIFF', '00 80 ff', [-1, 0, 127 / 128]],
    ['pcm', 16, 'RIFF', '0080 0100 ff7f', [-1, 2 ** -15, 1 - 2 ** -15]],
    ['pcm', 16, 'RIFX', '8000 0001', [-1, 2 ** -15]],
    ['pcm', 16, 'RF64', '0080 0040', [-1, 0.5]],
    ['pcm', 24, 'RIFF', '000080 010000 ffffff', [-1, 2 ** -23, -(2 ** -23)]],
    ['pcm', 24, 'RIFX', '800000 000001 ffffff', [-1, 2 ** -23, -(2 ** -23)]],
    ['pcm', 32, 'RIFF', '00000080 00000040', [-1, 0.5]],
    ['float', 32, 'RIFX', '3f000000 c0000000', [0.5, -2]],
    ['float', 64, 'RIFF', '000000000000d03f', [0.25]],
    // The smallest and largest values in the tables of G.711.
    ['aLaw', 8, 'RIFF', 'd5 55 aa 2a', [8, -8, 32256, -32256].map((value) => value / 2 ** 15)],
    ['muLaw', 8, 'RIFF', 'ff fe 80 00', [0, 8, 32124, -32124].map((value) => value / 2 ** 15)],
  ])('%s, %i bits, %s', async (encoding, bits, magic, stored, expected) => {
    const { samples, rate } = await decode(wavFile(hex(stored), { encoding, bits, magic, rate: 22050 }));
    expect([rate, [...samples]]).toEqual([22050, expected]);
  });

  test('channels are averaged, or one is chosen', async () => {
    const file = wavFile(hex('c0 a0 e0  00 80 40'), { encoding: 'pcm', bits: 8, channels: 3 });
    expect([...(await decode(file)).samples]).toEqual([0.5, -0.5]);
    expect([...(await decode(file, 2)).samples]).toEqual([0.75, -0.5]);
    await expect(decode(file, 3)).rejects.toThrow('no channel 3');
  });

  test.each([0, 0xffffffff, 0x7fffeffc])('written to a pipe, with the size %i, is read to its end', async (size) => {
    const samples = noise(40_000);
    expect(maxError((await decode(wavFile(new Uint8Array(samples.buffer), { size }))).samples, samples)).toBe(0);
  });

  test('cut anywhere is refused', async () => {
    const file = floatWav(noise(4), 16000);
    for (let length = 0; length < file.length; length++) {
      await expect(decode(file.subarray(0, length))).rejects.toMatchObject({ code: 'invalid-input' });
    }
  });
});

describe('compressed formats', () => {
  test.each([
    ['tones-16.flac', 8000, 1, 2 ** -16],
    ['tones-24.flac', 8000, 0.6, 2 ** -22],
    // Lossy, but a shift of one sample would move the left tone by 0.029 or more.
    ['tones.ogg', 16000, 0.6, 0.025],
    ['tones.opus', 48000, 0.6, 0.025],
    ['tones.mp3', 16000, 0.6, 0.04],
  ])('%s gives its tones, in place and at full length', async (name, rate, seconds, tolerance) => {
    for (const [channel, expected] of [
      tone(440, rate, 0.6 * rate, 0.5),
      tone(1000, rate, 0.6 * rate, 0.25),
    ].entries()) {
      const decoded = await decode(recording(name), channel);
      expect([decoded.rate, decoded.samples.length]).toEqual([rate, seconds * rate]);
      const middle = (samples: Float32Array) => samples.subarray(0.1 * rate, 0.5 * rate);
      expect(maxError(middle(decoded.samples), middle(expected))).toBeLessThanOrEqual(tolerance);
    }
  });

  test('16-bit FLAC is scaled by 2^-15', async () => {
    const { samples } = await decode(recording('tones-16.flac'), 0);
    expect(samples.every((sample) => Number.isInteger(sample * 2 ** 15))).toBe(true);
  });

  test.each(['tones-16.flac', 'tones-uncounted.mp3'])('%s reads the same between tags', async (name) => {
    const id3v2 = Buffer.concat([Buffer.from('ID3\x04\0\0\0\0\x01\0'), Buffer.alloc(128, 0xff)]);
    const id3v1 = Buffer.from('TAG'.padEnd(128));
    await expectSame(Buffer.concat([id3v2, recording(name), id3v1]), recording(name));
  });

  test.each(['tones.mp3', 'tones-uncounted.mp3'])('%s reads the same with padding after it', async (name) => {
    await expectSame(Buffer.concat([recording(name), Buffer.alloc(1000)]), recording(name));
  });

  test('a mono MP3 has no second channel', async () => {
    await expect(decode(recording('tones-uncounted.mp3'), 1)).rejects.toThrow('no channel 1');
  });

  const names = ['tones-16.flac', 'tones-24.flac', 'tones.ogg', 'tones.opus', 'tones.mp3', 'tones-uncounted.mp3'];

  test.each(names)('%s is refused when cut short', async (name) => {
    const file = recording(name);
    for (const length of [43, file.length >> 1, file.length - 1]) {
      await expect(decode(file.subarray(0, length)), `${length} bytes`).rejects.toThrow('damaged or cut short');
    }
  });

  test.each(names)('%s is refused with a hole in it', async (name) => {
    const file = recording(name);
    await expect(decode(file.fill(0, file.length - 1500, file.length - 900))).rejects.toThrow('damaged');
  });
});
