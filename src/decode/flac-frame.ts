// FLAC frames (RFC 9639, section 9). The WebAssembly decoders on npm give silence for some bit depths and fail on others.
import { BitReader } from './bit-reader.js';
import { type Block, copyBlock, joinBlocks } from './block.js';
import { charactersOf, joinBytes } from './bytes.js';
import { createCrc } from './crc.js';
import { type PacketDecoder, rejectDamaged } from './file-pass.js';
import { readSubframe } from './flac-subframe.js';
import { flacSpeakers, type Speakers, speakersOfMask } from './speakers.js';

const SYNC_CODE = 0x7ffc;
const STREAM_INFO_BYTES = 34;
/** What a `BitReader` needs after the last byte that it reads. */
const PADDING = new Uint8Array(4);

/** By their codes in a frame's header. 0 stands for a code that is reserved, or has another meaning. */
const RATES = [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000];
const DEPTHS = [0, 8, 12, 0, 16, 20, 24, 32];

/** Channel codes below these stand for 1 to 8 independent channels. */
const LEFT_SIDE = 8;
const SIDE_RIGHT = 9;
const MID_SIDE = 10;

const headerCrc = createCrc(8, 0x07);
const frameCrc = createCrc(16, 0x8005);

export interface FlacStreamInfo {
  rate: number;
  channels: number;
  depth: number;
  /** Of one channel; 0 when the encoder did not know it. */
  samples: number;
  /** Whether the frames may differ in length. */
  hasVariableBlocks: boolean;
}

export interface FlacFrame extends Block {
  /** The frame's place in its stream, and the place that the next one must have. */
  number: number;
  nextNumber: number;
}

export const paddedBits = (bytes: Uint8Array): BitReader => new BitReader(joinBytes([bytes, PADDING]));

/** `header` starts with "fLaC", which the STREAMINFO block follows. */
export function readStreamInfo(header: Uint8Array): FlacStreamInfo {
  const block = header.subarray('fLaC'.length + 4);
  if (block.length < STREAM_INFO_BYTES) rejectDamaged('it ends within its metadata');
  const bits = paddedBits(block.subarray(0, STREAM_INFO_BYTES));
  const leastSamples = bits.unsigned(16);
  const mostSamples = bits.unsigned(16);
  // The least and the most bytes of a frame.
  bits.position += 2 * 24;
  const rate = bits.unsigned(20);
  const channels = bits.unsigned(3) + 1;
  const depth = bits.unsigned(5) + 1;
  return { rate, channels, depth, samples: bits.unsigned(36), hasVariableBlocks: leastSamples !== mostSamples };
}

/** The mask of loudspeakers that a stream's comments give, in place of the usual ones (RFC 9639, section 8.6.2). */
export function findChannelMask(metadata: Uint8Array): number | undefined {
  const digits = /WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x([\da-f]{1,8})/i.exec(charactersOf(metadata))?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

/** A number of up to 36 bits, coded as UTF-8 codes a character. */
function readCodedNumber(bits: BitReader): number {
  const first = bits.unsigned(8);
  const leadingOnes = Math.clz32(~first << 24);
  let number = first & (0x7f >> leadingOnes);
  for (let byte = 1; byte < Math.min(leadingOnes, 7); byte++) number = number * 64 + (bits.unsigned(8) & 0x3f);
  return number;
}

function readLength(bits: BitReader, code: number): number {
  if (code <= 1) return 192 * code;
  if (code <= 5) return 144 << code;
  if (code <= 7) return bits.unsigned(code === 6 ? 8 : 16) + 1;
  return 1 << code;
}

function readRate(bits: BitReader, code: number): number {
  if (code === 12) return 1000 * bits.unsigned(8);
  if (code === 13) return bits.unsigned(16);
  if (code === 14) return 10 * bits.unsigned(16);
  return RATES[code] ?? 0;
}

function readHeader(bits: BitReader, info: FlacStreamInfo) {
  const start = bits.position / 8;
  if (bits.unsigned(15) !== SYNC_CODE) rejectDamaged('a FLAC frame is not where it should be');
  const countsSamples = bits.unsigned(1) === 1;
  const lengthCode = bits.unsigned(4);
  const rateCode = bits.unsigned(4);
  const channelCode = bits.unsigned(4);
  const depthCode = bits.unsigned(3);
  const reserved = bits.unsigned(1);
  const number = readCodedNumber(bits);
  const length = readLength(bits, lengthCode);
  const rate = rateCode === 0 ? info.rate : readRate(bits, rateCode);
  const depth = depthCode === 0 ? info.depth : DEPTHS[depthCode]!;

  const isIntact = headerCrc(bits.bytes, start, bits.position / 8) === bits.unsigned(8);
  if (!isIntact || reserved || !length || !rate || !depth || channelCode > MID_SIDE) {
    rejectDamaged("a FLAC frame's header is malformed");
  }
  return { length, rate, depth, channelCode, number, nextNumber: number + (countsSamples ? length : 1) };
}

/** Turns a pair of channels, one of which is their difference, back into left and right. */
function restoreStereo(channelCode: number, first: Float64Array, second: Float64Array): void {
  for (let at = 0; at < first.length; at++) {
    if (channelCode === LEFT_SIDE) {
      second[at] = first[at]! - second[at]!;
    } else if (channelCode === SIDE_RIGHT) {
      first[at]! += second[at]!;
    } else {
      const side = second[at]!;
      first[at]! += Math.ceil(side * 0.5);
      second[at] = first[at]! - side;
    }
  }
}

function scale(integers: Float64Array, depth: number, samples: Float32Array): void {
  const step = 2 ** (1 - depth);
  for (let at = 0; at < samples.length; at++) samples[at] = integers[at]! * step;
}

/** Reads the frames of one stream. */
export class FlacFrameReader {
  readonly #info: FlacStreamInfo;
  readonly #channelMask: number | undefined;
  #speakers: Speakers;
  #integers: Float64Array[] = [];
  #samples: Float32Array[] = [];

  constructor(info: FlacStreamInfo, channelMask: number | undefined) {
    this.#info = info;
    this.#channelMask = channelMask;
  }

  /** The frame that `bits` is at. Its samples are valid until the next call. */
  read(bits: BitReader): FlacFrame {
    try {
      return this.#read(bits);
    } catch (error) {
      if (error instanceof RangeError) rejectDamaged('a FLAC frame is incomplete');
      throw error;
    }
  }

  #read(bits: BitReader): FlacFrame {
    const start = bits.position / 8;
    const { length, rate, depth, channelCode, number, nextNumber } = readHeader(bits, this.#info);
    const isPair = channelCode >= LEFT_SIDE;
    const channels = isPair ? 2 : channelCode + 1;
    if (this.#samples.length !== channels || this.#samples[0]!.length !== length) {
      this.#integers = Array.from({ length: channels }, () => new Float64Array(length));
      this.#samples = Array.from({ length: channels }, () => new Float32Array(length));
      this.#speakers =
        this.#channelMask === undefined ? flacSpeakers(channels) : speakersOfMask(this.#channelMask, channels);
    }

    const sideChannel = isPair ? (channelCode === SIDE_RIGHT ? 0 : 1) : undefined;
    for (const [channel, integers] of this.#integers.entries()) {
      readSubframe(bits, channel === sideChannel ? depth + 1 : depth, integers);
    }
    bits.skipToByte();
    const isIntact = frameCrc(bits.bytes, start, bits.position / 8) === bits.unsigned(16);
    if (bits.position / 8 > bits.bytes.length - PADDING.length) rejectDamaged('a FLAC frame is incomplete');
    if (!isIntact) rejectDamaged('a FLAC frame fails its checksum');

    if (isPair) restoreStereo(channelCode, this.#integers[0]!, this.#integers[1]!);
    for (const [channel, samples] of this.#samples.entries()) scale(this.#integers[channel]!, depth, samples);
    return { channels: this.#samples, rate, speakers: this.#speakers, number, nextNumber };
  }
}

/** For FLAC inside another container, where a packet is a frame. `header` starts with "fLaC". */
export function openFlac(header: Uint8Array): PacketDecoder {
  const info = readStreamInfo(header);
  const frames = new FlacFrameReader(info, info.channels > 2 ? findChannelMask(header) : undefined);
  const decodeOne = (packet: Uint8Array): Block => {
    const frame = frames.read(paddedBits(packet));
    if (frame.rate !== info.rate) rejectDamaged(`a FLAC frame is at ${frame.rate} Hz, in a stream at ${info.rate} Hz`);
    return copyBlock(frame);
  };
  return { decode: (runs) => runs.map((packets) => joinBlocks(packets.map(decodeOne))), close() {} };
}
