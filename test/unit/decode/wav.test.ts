import { expect, test } from 'vitest';
import { noise } from '../../support/signals.js';
import { floatWav, wavFile } from '../../support/wav-file.js';
import { hex, join, MAY_BE_MISSING, useBuiltInDecoder } from './built-in.js';
import { ID3V1, ID3V2 } from './files.js';

const { decode, expectSamples } = useBuiltInDecoder();

test.each([
  ['pcm', 8, 'RIFF', '00 80 ff', [-1, 0, 127 / 128]],
  ['pcm', 16, 'RIFF', '0080 0100 ff7f', [-1, 2 ** -15, 1 - 2 ** -15]],
  ['pcm', 16, 'RIFX', '8000 0001', [-1, 2 ** -15]],
  ['pcm', 16, 'RF64', '0080 0040', [-1, 0.5]],
  ['pcm', 24, 'RIFF', '000080 010000 ffffff', [-1, 2 ** -23, -(2 ** -23)]],
  ['pcm', 24, 'RIFX', '800000 000001 ffffff', [-1, 2 ** -23, -(2 ** -23)]],
  ['pcm', 32, 'RIFF', '00000080 00000040', [-1, 0.5]],
  ['pcm', 40, 'RIFF', '0000000080 0100000000', [-1, 2 ** -39]],
  ['pcm', 64, 'RIFX', 'c000000000000000 0000000000000001', [-0.5, 2 ** -63]],
  ['float', 32, 'RIFX', '3f000000 c0000000', [0.5, -2]],
  ['float', 64, 'RIFF', '000000000000d03f', [0.25]],
  // The smallest and largest values in the tables of G.711.
  ['aLaw', 8, 'RIFF', 'd5 55 aa 2a', [8, -8, 32256, -32256].map((value) => value / 2 ** 15)],
  ['muLaw', 8, 'RIFF', 'ff fe 80 00', [0, 8, 32124, -32124].map((value) => value / 2 ** 15)],
])('%s, %i bits, %s', async (encoding, bits, magic, stored, expected) => {
  const { samples, rate } = await decode(wavFile(hex(stored), { encoding, bits, magic, rate: 22050 }));
  expect([rate, [...samples]]).toEqual([22050, expected]);
});

test.each([8, 16])('channels of %i bits are averaged, or one is chosen', async (bits) => {
  const data = hex(bits === 8 ? 'c0 a0 e0  00 80 40' : '0040 0020 0060  0080 0000 00c0');
  const file = wavFile(data, { encoding: 'pcm', bits, channels: 3 });
  await expectSamples(file, [0.5, -0.5]);
  await expectSamples(file, [0.75, -0.5], [], { channel: 2 });
  await expect(decode(file, { channel: 3 })).rejects.toThrow('no channel 3');
});

test('long 16-bit stereo is the mean of its pairs', async () => {
  const values = Int16Array.from(noise(200_000), (sample) => sample * 65_000);
  const file = wavFile(new Uint8Array(values.buffer), { encoding: 'pcm', bits: 16, channels: 2 });
  const mean = Array.from({ length: 100_000 }, (_, at) => (values[2 * at] + values[2 * at + 1]) / 2 / 2 ** 15);
  await expectSamples(file, mean);
  // An odd offset, at which no Int16Array can lie.
  await expectSamples(join(Buffer.from('ID3\x04\0\0\0\0\0\x01x'), file), mean);
});

test.each([
  ['low, with zeros above', '00008000 01000000 ffffff00'],
  ['low, with the sign above', '000080ff 01000000 ffffffff'],
  ['high', '00000080 00010000 00ffffff'],
])('24 bits in 4 bytes: %s', async (_, stored) => {
  const file = wavFile(hex(stored), { encoding: 'pcm', bits: 32 });
  file.writeUInt16LE(24, file.indexOf('fmt ') + 22);
  await expectSamples(file, [-1, 2 ** -23, -(2 ** -23)]);
});

test.each(['00000001', '00010000'])('big-endian and extensible, with the subformat %s', async (subformat) => {
  const format = `fffe 0001 00003e80 00007d00 0002 0010 0016 0010 00000004 ${subformat} 0000 0010 800000aa00389b71`;
  const chunks = [Buffer.from('WAVEfmt '), hex(`00000028 ${format}`), Buffer.from('data'), hex('00000004 4000 c000')];
  await expectSamples(join(Buffer.from('RIFX'), hex('00000040'), ...chunks), [0.5, -0.5]);
});

const samples = noise(40_000);
const whole = floatWav(samples, 16000);
const withSizes = (riff: number, data: number) => {
  const file = Buffer.from(whole);
  file.writeUInt32LE(riff, 4);
  file.writeUInt32LE(data, file.indexOf('data') + 4);
  return file;
};
const list = join(Buffer.from('LIST'), hex('04000000'), Buffer.from('INFO'));

test.each([0xffffffff, 0x7fffeffc, 0x7fff0000, 2e9])('the stand-in size %i is read with a warning', async (size) => {
  await expectSamples(withSizes(size, size), samples, MAY_BE_MISSING);
  await expectSamples(join(withSizes(size, size), list), samples, MAY_BE_MISSING);
});

test('a wrong size needs no warning where another confirms the length', async () => {
  await expectSamples(withSizes(whole.length - 8, 0xffffffff), samples);
  await expectSamples(withSizes(whole.length, whole.length), samples);
});

test.each([0, 6400])('a header that states only the first %i bytes loses nothing', async (size) => {
  await expectSamples(withSizes(size + 48, size), samples, [expect.stringContaining('All were read')]);
});

test('tags and chunks around the samples are not audio, and other bytes are named', async () => {
  await expectSamples(join(ID3V2, whole, list, ID3V1), samples);
  await expectSamples(join(whole, Buffer.alloc(100)), samples);
  await expectSamples(join(whole, Buffer.alloc(100, 1)), samples, MAY_BE_MISSING);
  await expectSamples(join(whole, whole), samples, MAY_BE_MISSING);
});

test('cut anywhere, it is refused, or taken on request', async () => {
  const file = floatWav(noise(4), 16000);
  for (let length = 0; length < file.length; length++) {
    await expect(decode(file.subarray(0, length))).rejects.toMatchObject({ code: 'invalid-input' });
  }
  const warnings = [expect.stringMatching(/cut short.*first 2.50 s were taken/)];
  await expectSamples(whole.subarray(0, -5), samples.subarray(0, -2), warnings, { partial: true });
});
