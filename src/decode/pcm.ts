import { viewOf } from './bytes.js';
import { stereoLoops } from './stereo/index.js';

type SampleReader = (view: DataView, at: number, littleEndian: boolean) => number;

const int24: SampleReader = (view, at, little) =>
  (view.getInt8(at + (little ? 2 : 0)) * 2 ** 16 + view.getUint16(at + (little ? 0 : 1), little)) / 2 ** 23;

function wideInteger(bytes: number): { bytes: number; read: SampleReader } {
  const read: SampleReader = (view, at, little) => {
    let value = view.getInt8(little ? at + bytes - 1 : at);
    for (let next = 1; next < bytes; next++)
      value = value * 256 + view.getUint8(at + (little ? bytes - 1 - next : next));
    return value / 2 ** (8 * bytes - 1);
  };
  return { bytes, read };
}

/** Integers are divided by 2^(bits − 1), as libsndfile and ffmpeg divide them. */
export const ENCODINGS = {
  u8: { bytes: 1, read: (view, at) => (view.getUint8(at) - 128) / 2 ** 7 },
  s8: { bytes: 1, read: (view, at) => view.getInt8(at) / 2 ** 7 },
  s16: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) / 2 ** 15 },
  s24: { bytes: 3, read: int24 },
  /** 24 bits in the low three of four bytes, as ALSA records them. */
  s24in32: { bytes: 4, read: (view, at, little) => (view.getInt32(at, little) << 8) / 2 ** 31 },
  s32: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) / 2 ** 31 },
  s40: wideInteger(5),
  s48: wideInteger(6),
  s56: wideInteger(7),
  s64: wideInteger(8),
  f32: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  f64: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
  alaw: { bytes: 1, read: (view, at) => expandALaw(view.getUint8(at) ^ 0x55) / 2 ** 15 },
  ulaw: { bytes: 1, read: (view, at) => expandMuLaw(view.getUint8(at) ^ 0xff) / 2 ** 15 },
} satisfies Record<string, { bytes: number; read: SampleReader }>;

export type Encoding = keyof typeof ENCODINGS;

export interface PcmFormat {
  encoding: Encoding;
  littleEndian: boolean;
  channels: number;
}

// ITU-T G.711: a sign bit, three bits of exponent and four of mantissa.
function expandALaw(code: number): number {
  const exponent = (code >> 4) & 7;
  const mantissa = 16 * (code & 15) + 8;
  const magnitude = exponent === 0 ? mantissa : (mantissa + 256) << (exponent - 1);
  return code & 0x80 ? magnitude : -magnitude;
}

function expandMuLaw(code: number): number {
  const magnitude = ((8 * (code & 15) + 132) << ((code >> 4) & 7)) - 132;
  return code & 0x80 ? 0 - magnitude : magnitude;
}

const LITTLE_ENDIAN_HOST = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Most recordings have 16 bits. This loop gives the same bits as the general one, in a third of its time. */
function pickInt16(values: Int16Array, first: number, stride: number, samples: Float32Array): void {
  for (let frame = 0; frame < samples.length; frame++) samples[frame] = values[first + frame * stride]! * 2 ** -15;
}

/** New memory costs more than converting a short clip does, so a closed reader hands its own on. */
let spareMemory: Float32Array | undefined;

/** Turns interleaved samples into channels. */
export class PcmReader {
  /** The bytes of one sample of every channel. */
  readonly frameBytes: number;
  readonly #format: PcmFormat;
  #memory: Float32Array;

  constructor(format: PcmFormat) {
    this.frameBytes = format.channels * ENCODINGS[format.encoding].bytes;
    this.#format = format;
    this.#memory = spareMemory ?? new Float32Array(0);
    spareMemory = undefined;
  }

  /** The whole frames in `bytes`. The result is valid until the next call. */
  read(bytes: Uint8Array): Float32Array[] {
    const { encoding, littleEndian, channels: count } = this.#format;
    const frames = Math.floor(bytes.length / this.frameBytes);
    if (frames * count > this.#memory.length) this.#memory = new Float32Array(frames * count);
    const channels = Array.from({ length: count }, (_, at) => this.#memory.subarray(at * frames, (at + 1) * frames));

    const isNativeInt16 = encoding === 's16' && littleEndian && LITTLE_ENDIAN_HOST;
    if (isNativeInt16 && count === 2) {
      stereoLoops().split(bytes, channels[0]!, channels[1]!);
    } else if (isNativeInt16 && bytes.byteOffset % 2 === 0) {
      const values = new Int16Array(bytes.buffer, bytes.byteOffset, frames * count);
      for (const [channel, samples] of channels.entries()) pickInt16(values, channel, count, samples);
    } else {
      for (const [channel, samples] of channels.entries()) this.#pickAny(viewOf(bytes), channel, samples);
    }
    return channels;
  }

  close(): void {
    spareMemory = this.#memory;
  }

  #pickAny(view: DataView, channel: number, samples: Float32Array): void {
    const { encoding, littleEndian } = this.#format;
    const { bytes, read } = ENCODINGS[encoding];
    for (let frame = 0; frame < samples.length; frame++) {
      samples[frame] = read(view, frame * this.frameBytes + channel * bytes, littleEndian);
    }
  }
}
