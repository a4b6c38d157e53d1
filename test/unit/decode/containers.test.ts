import { expect, test } from 'vitest';
import { hex, join, MAY_BE_MISSING, useBuiltInDecoder } from './built-in.js';
import { recording } from './files.js';

const { decode, expectSamples, samplesOf } = useBuiltInDecoder();

const CLUSTER = hex('1f43b675');

test('WebM that ends on a whole cluster has a warning only if it states a greater size', async () => {
  const cut = (name: string) => recording(name).subarray(0, recording(name).lastIndexOf(CLUSTER));
  expect((await decode(cut('tones-live.webm'))).warnings).toEqual([]);
  expect((await decode(cut('tones-opus.webm'))).warnings).toEqual(MAY_BE_MISSING);
});

test('a gap in the timestamps is told', async () => {
  const file = recording('tones-live.webm');
  const timestamp = file.indexOf(hex('e782'), file.lastIndexOf(CLUSTER)) + 2;
  file.writeUInt16BE(file.readUInt16BE(timestamp) + 1000, timestamp);
  expect((await decode(file)).warnings).toEqual([expect.stringContaining('gaps')]);
});

test.each(['tones-live.webm', 'tones-opus.mp4'])('a second %s after the first is not dropped quietly', async (name) => {
  await expect(decode(join(recording(name), recording(name)))).rejects.toThrow('second recording');
});

test('MP4 whose timestamps run slower than its samples loses none', async () => {
  const file = recording('tones-opus.mp4');
  const whole = await samplesOf(file);
  // The first 30 packets are stamped 912 samples apart in place of 960, which makes the track 30 ms shorter.
  file.writeUInt32BE(912, file.indexOf('stts') + 16);
  file.writeUInt32BE(570, file.indexOf('elst') + 12);
  await expectSamples(file, whole);
});

test.each(['stsz', 'stts', 'stsc'])("no flipped bit in MP4's %s table changes the length quietly", async (table) => {
  const { length } = await samplesOf(recording('tones-opus.mp4'));
  const start = recording('tones-opus.mp4').indexOf(table) + 8;
  // The counts, and the first entries. Each byte has one low and one high bit flipped.
  for (let at = start; at < start + 16; at++) {
    for (const bit of [0x02, 0x10]) {
      const file = recording('tones-opus.mp4');
      file[at] ^= bit;
      const decoded = await decode(file).catch((error) => expect(error.code).toBe('invalid-input') && undefined);
      if (decoded?.warnings.length === 0) expect(decoded.samples.length, `byte ${at - start}, bit ${bit}`).toBe(length);
    }
  }
});

test('WebM that states a greater length than its packets have is told', async () => {
  const file = recording('tones-opus.webm');
  file.writeDoubleBE(10_000, file.indexOf(hex('448988')) + 3);
  expect((await decode(file)).warnings).toEqual([expect.stringMatching(/states a length of 10.0\d s, but 0.6\d s/)]);
});

test('MP4 gives the stretch that its edit list names', async () => {
  const file = recording('tones-opus.mp4');
  const whole = await samplesOf(file);
  const entry = file.indexOf('elst') + 12;
  // 200 ms, from 100 ms after the encoder's delay.
  file.writeUInt32BE(200, entry);
  file.writeUInt32BE(312 + 4800, entry + 4);
  await expectSamples(file, whole.subarray(4800, 4800 + 9600));
});
