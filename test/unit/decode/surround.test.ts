import { expect, test } from 'vitest';
import { maxError, tone } from '../../support/signals.js';
import { wavFile } from '../../support/wav-file.js';
import { hex, join, useBuiltInDecoder } from './built-in.js';
import { recording } from './files.js';

const { decode, expectSamples } = useBuiltInDecoder();

const HERTZ = { left: 300, right: 400, center: 500, lfe: 50, 'surround-left': 600, 'surround-right': 700 };
const expectTone = async (file: Uint8Array, channel, hertz: number) => {
  const { samples, rate } = await decode(file, { channel });
  const middle = (all: Float32Array) => all.subarray(0.1 * rate, 0.2 * rate);
  // Any other channel's tone would be off by more than 0.4.
  expect(maxError(middle(samples), middle(tone(hertz, rate, rate, 0.25))), channel).toBeLessThan(0.1);
};

test.each(['surround.flac', 'surround.ogg', 'surround.opus'])('%s gives each by its name', async (name) => {
  for (const [channel, hertz] of Object.entries(HERTZ)) await expectTone(recording(name), channel, hertz);
});

test("a number counts in the file's own order", async () => {
  await expectTone(recording('surround.flac'), 1, HERTZ.right);
  await expectTone(recording('surround.ogg'), 1, HERTZ.center);
  await expectTone(recording('surround.opus'), 1, HERTZ.center);
});

test('WAV names them by its mask, and without one a name is refused', async () => {
  // 2.1: left, right and LFE.
  const format = 'feff 0300 803e0000 00770100 0600 1000 1600 1000 0b000000 01000000 0000 1000 800000aa00389b71';
  const chunks = [
    Buffer.from('WAVEfmt '),
    hex(`28000000 ${format}`),
    Buffer.from('data'),
    hex('06000000 0010 0020 0040'),
  ];
  const file = join(Buffer.from('RIFF'), hex('42000000'), ...chunks);
  await expectSamples(file, [0.5], [], { channel: 'lfe' });
  await expect(decode(file, { channel: 'center' })).rejects.toThrow('Its channels are: left, right, lfe');
  const plain = wavFile(hex('0010 0020 0040'), { encoding: 'pcm', bits: 16, channels: 3 });
  await expect(decode(plain, { channel: 'center' })).rejects.toThrow('does not say');
});
