import { expect, test } from 'vitest';
import { maxError } from '../../support/signals.js';
import { hex, join, MAY_BE_MISSING, useBuiltInDecoder } from './built-in.js';
import { joinOgg, recording, splitOgg } from './files.js';

const { decode, expectSamples, samplesOf } = useBuiltInDecoder();

const names = ['tones.ogg', 'tones.opus'];
const shifted = (name: string, samples: number) =>
  joinOgg(splitOgg(recording(name)).map((page) => ({ ...page, position: page.position && page.position + samples })));

test.each(names)('%s is the same when its positions start late', async (name) => {
  await expectSamples(shifted(name, 480_000), await samplesOf(recording(name)));
});

test('Vorbis whose positions start early loses that much of its start', async () => {
  await expectSamples(shifted('tones.ogg', -100), (await samplesOf(recording('tones.ogg'))).subarray(100));
});

test.each([
  ['tones.ogg', 0],
  ['tones.opus', 312],
])('%s is read up to its last whole page, with a warning', async (name, delay) => {
  const pages = splitOgg(recording(name)).slice(0, -2);
  const expected = (await samplesOf(recording(name))).subarray(0, pages.at(-1).position - delay);
  await expectSamples(joinOgg(pages), expected, MAY_BE_MISSING);
});

test.each(names)('%s is refused with a page missing, but may be joined late like a broadcast', async (name) => {
  const pages = splitOgg(recording(name));
  await expect(decode(joinOgg(pages.toSpliced(3, 1)))).rejects.toThrow('page 3 is missing');
  expect((await decode(joinOgg(pages.toSpliced(2, 1)))).warnings).toEqual(MAY_BE_MISSING);
});

test.each(names)('%s is told if its positions state more than its packets hold', async (name) => {
  const pages = splitOgg(recording(name));
  const later = pages.map((page, at) => ({ ...page, position: page.position + (at > 3 ? 48_000 : 0) }));
  await expectSamples(joinOgg(later), await samplesOf(recording(name)), MAY_BE_MISSING);
});

test('Opus packets and tags may be larger than a page', async () => {
  // RFC 6716, 3.2.5: a packet of one frame, with 120 × 254 bytes of padding.
  const padded = (packet: Buffer) =>
    join(
      Buffer.of(packet[0] | 3, 0x41),
      Buffer.alloc(120, 255),
      Buffer.of(0),
      packet.subarray(1),
      Buffer.alloc(120 * 254),
    );
  const pages = splitOgg(recording('tones.opus'));
  pages[1].packets = [join(pages[1].packets[0], Buffer.alloc(70_000))];
  pages[3].packets = [...pages[3].packets.slice(0, 2).map(padded), ...pages[3].packets.slice(2)];
  await expectSamples(joinOgg(pages), await samplesOf(recording('tones.opus')));
});

test('Opus recovers after frames that the encoder left empty, as it does in silence', async () => {
  const pages = splitOgg(recording('tones.opus'));
  pages[2].packets = pages[2].packets.map((packet, at) => (at < 2 ? packet : Buffer.of(packet[0])));
  const [actual, whole] = [await samplesOf(joinOgg(pages)), await samplesOf(recording('tones.opus'))];
  expect(actual).toHaveLength(whole.length);
  expect(maxError(actual.subarray(-4800), whole.subarray(-4800))).toBeLessThan(1e-3);
});

test('the pages of another stream, such as a picture, are passed over', async () => {
  const pages = splitOgg(recording('tones.ogg'));
  const other = (flags: number, number: number) => ({
    flags,
    number,
    stream: 99,
    position: 0,
    packets: [hex('80ff')],
  });
  const mixed = [other(2, 0), pages[0], other(0, 1), ...pages.slice(1, 4), other(4, 2), ...pages.slice(4)];
  await expectSamples(joinOgg(mixed), await samplesOf(recording('tones.ogg')));
});
