import { expect, test } from 'vitest';
import { toWav } from '../../../src/index.js';

test('the file is the one that Python writes, with loud samples clipped', async () => {
  // wave.open(file, 'wb'): one channel of two bytes at 22050 Hz, with these seven levels.
  const expected =
    '524946463200000057415645666d742010000000010001002256000044ac000002001000646174610e000000000000400080ff7fff7f00800100';
  const wav = toWav(Float32Array.of(0, 0.5, -1, 1, 3, -3, 0.6 / 32768), 22050);
  expect(wav.type).toBe('audio/wav');
  expect(Buffer.from(await wav.arrayBuffer()).toString('hex')).toBe(expected);
});

test.each([
  [() => toWav(new Int16Array(4), 16000), 'Pass a Float32Array'],
  [() => toWav(Float32Array.of(0, Number.NaN), 16000), 'samples[1] is NaN'],
  [() => toWav(new Float32Array(4)), 'sampleRate is undefined'],
  [() => toWav(new Float32Array(4), 44.1), 'sampleRate is 44.1'],
])('a wrong call is refused: %#', (call, message) => {
  expect(call).toThrow(message);
});
