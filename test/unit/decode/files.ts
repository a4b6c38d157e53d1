// Builds audio files byte by byte from the formats' specifications, with none of the command's code.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { type DecodeOptions, decodeFile } from '../../../src/cli/decode/index.js';

export const recording = (name: string) => readFileSync(join(import.meta.dirname, '../recordings', name));

/** Returns a function that decodes bytes as the command would decode a file of them. */
export function useDecoder() {
  const folder = mkdtempSync(join(tmpdir(), 'melstream-decode-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (bytes: Uint8Array, options: DecodeOptions = {}, name = 'audio') => {
    writeFileSync(join(folder, name), bytes);
    return decodeFile(join(folder, name), options);
  };
}

export const ID3V2 = Buffer.concat([Buffer.from('ID3\x04\0\0\0\0\x01\0'), Buffer.alloc(128, 0xff)]);
export const ID3V1 = Buffer.from('TAG'.padEnd(128));

function crc(bytes: Uint8Array, bits: number, polynomial: number): number {
  let register = 0;
  for (const byte of bytes) {
    register ^= byte << (bits - 8);
    for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ ((register >>> (bits - 1)) & 1 ? polynomial : 0);
  }
  return (register >>> 0) % 2 ** bits;
}

const binary = (value: number, bits: number) =>
  bits === 0 ? '' : BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, '0');
const toBytes = (text: string) =>
  Buffer.from(text.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));

/** The channels that FLAC stores for each way of coding a pair, and the code in the frame's header. */
const STEREO = {
  independent: (left, right) => [1, left, right],
  leftSide: (left, _, side) => [8, left, side],
  sideRight: (_, right, side) => [9, side, right],
  midSide: (left, right, side) => [10, left.map((value, at) => Math.floor((value + right[at]) / 2)), side],
};

/** One FLAC frame of integers, stored verbatim. Its rate and depth are those of the stream. */
export function flacFrame(channels: number[][], depth: number, number: number, stereo = 'independent'): Buffer {
  const [left, right] = channels;
  const side = right && left.map((value, at) => value - right[at]);
  const [code, ...stored] =
    channels.length === 2 ? STEREO[stereo](left, right, side) : [channels.length - 1, ...channels];
  const codedNumber = [...Buffer.from(String.fromCodePoint(number))].map((byte) => binary(byte, 8)).join('');
  const header = toBytes(
    `11111111111110000111 0000${binary(code, 4)}0000${codedNumber}${binary(left.length - 1, 16)}`.replace(' ', ''),
  );
  const subframes = stored.map(
    (samples) => `00000010${samples.map((value) => binary(value, samples === side ? depth + 1 : depth)).join('')}`,
  );
  const body = Buffer.concat([header, Buffer.of(crc(header, 8, 0x07)), toBytes(subframes.join(''))]);
  return Buffer.concat([body, toBytes(binary(crc(body, 16, 0x8005), 16))]);
}

export function flacFile(frames: Buffer[], { rate = 16000, channels = 1, depth = 16, samples = 0 }): Buffer {
  const sizes = binary(16, 16) + binary(65535, 16) + binary(0, 48);
  const info = sizes + binary(rate, 20) + binary(channels - 1, 3) + binary(depth - 1, 5) + binary(samples, 36);
  return Buffer.concat([Buffer.from('fLaC\x80\0\0\x22', 'latin1'), toBytes(info), Buffer.alloc(16), ...frames]);
}

export interface Page {
  flags: number;
  position: number;
  stream: number;
  number: number;
  packets: Buffer[];
}

/** For files in which no packet spans two pages. */
export function splitOgg(file: Buffer): Page[] {
  const pages = [];
  for (let at = 0; at < file.length; ) {
    const header = file.subarray(at);
    const packets = [];
    let size = 0;
    at += 27 + header[26];
    for (const segment of header.subarray(27, 27 + header[26])) {
      size += segment;
      if (segment === 255) continue;
      packets.push(file.subarray(at, at + size));
      at += size;
      size = 0;
    }
    const position = Number(header.readBigInt64LE(6));
    pages.push({
      flags: header[5],
      position,
      stream: header.readUInt32LE(14),
      number: header.readUInt32LE(18),
      packets,
    });
  }
  return pages;
}

function oggPage({ flags, position, stream, number }: Page, segments: number[], body: Buffer): Buffer {
  const page = Buffer.concat([Buffer.from('OggS'), Buffer.alloc(22), Buffer.of(segments.length, ...segments), body]);
  page[5] = flags;
  page.writeBigInt64LE(BigInt(position), 6);
  page.writeUInt32LE(stream, 14);
  page.writeUInt32LE(number, 18);
  page.writeUInt32LE(crc(page, 32, 0x04c11db7), 22);
  return page;
}

/** A page with more than 255 segments is written as several, and the later pages' numbers move on. */
export function joinOgg(pages: Page[]): Buffer {
  const written = [];
  let added = 0;
  for (const page of pages) {
    const segments = page.packets.flatMap(({ length }) => [...Array(Math.floor(length / 255)).fill(255), length % 255]);
    let body = Buffer.concat(page.packets);
    for (let first = 0; first < segments.length; first += 255) {
      const part = segments.slice(first, first + 255);
      const size = part.reduce((sum, bytes) => sum + bytes);
      const isEnd = first + 255 >= segments.length;
      const flags = (isEnd ? page.flags : 0) | (segments[first - 1] === 255 ? 1 : 0);
      const fields = { ...page, flags, number: page.number + added, position: isEnd ? page.position : -1 };
      written.push(oggPage(fields, part, body.subarray(0, size)));
      body = body.subarray(size);
      if (!isEnd) added++;
    }
  }
  return Buffer.concat(written);
}

function box(type: string, ...content: Buffer[]): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), ...content]);
  whole.writeUInt32BE(whole.length);
  return whole;
}

/** An M4A of one chunk, with "moov" first, as iTunes would write it: with no edit, and an iTunSMPB tag. */
export function withGaplessTag(file: Buffer, delay: number, samples: number): Buffer {
  const digits = (value: number, count: number) => value.toString(16).toUpperCase().padStart(count, '0');
  const text = ` 00000000 ${digits(delay, 8)} 00000000 ${digits(samples, 16)} 00000000 00000000`;
  const item = box(
    '----',
    box('mean', Buffer.from('\0\0\0\0com.apple.iTunes')),
    box('name', Buffer.from('\0\0\0\0iTunSMPB')),
    box('data', Buffer.from(`\0\0\0\x01\0\0\0\0${text}`)),
  );
  const handler = box('hdlr', Buffer.alloc(8), Buffer.from('mdirappl'), Buffer.alloc(9));
  const userData = box('udta', box('meta', Buffer.alloc(4), handler, box('ilst', item)));

  const movieAt = file.indexOf('moov') - 4;
  const movieEnd = movieAt + file.readUInt32BE(movieAt);
  const tagged = Buffer.concat([file.subarray(0, movieEnd), userData, file.subarray(movieEnd)]);
  for (const type of ['edts', 'udta']) tagged.write('free', file.indexOf(type));
  for (const at of [movieAt, file.indexOf('stco') + 12])
    tagged.writeUInt32BE(file.readUInt32BE(at) + userData.length, at);
  return tagged;
}
