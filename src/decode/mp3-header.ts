// What the first bytes of an MP3 frame say.
import { bigEndian, charactersOf } from './bytes.js';
import type { Mp3Format } from './file-pass.js';

export const HEADER_BYTES = 4;

const MPEG1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_RATES = [44_100, 48_000, 32_000];
/** By the version field: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_DIVISORS = [4, 0, 2, 1];

export interface Mp3Header extends Mp3Format {
  /** Of the whole frame. */
  bytes: number;
}

/** The header at `start`, if a Layer III frame starts there (ISO 11172-3, 2.4.1.3). */
export function readHeader(bytes: Uint8Array, start = 0): Mp3Header | undefined {
  if (start + HEADER_BYTES > bytes.length || bytes[start] !== 0xff) return undefined;
  const kind = bytes[start + 1]!;
  const rates = bytes[start + 2]!;
  const mode = bytes[start + 3]!;
  if ((kind & 0xe6) !== 0xe2) return undefined;
  const divisor = RATE_DIVISORS[(kind >> 3) & 3];
  const kilobits = (divisor === 1 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[rates >> 4];
  const fullRate = MPEG1_RATES[(rates >> 2) & 3];
  if (!divisor || !kilobits || !fullRate) return undefined;
  const rate = fullRate / divisor;
  const frameSamples = divisor === 1 ? 1152 : 576;
  const padding = (rates >> 1) & 1;
  const size = Math.floor((frameSamples * kilobits * 1000) / (8 * rate)) + padding;
  return { rate, mono: mode >> 6 === 3, frameSamples, bytes: size };
}

/** What an encoder says of its output, in a first frame that holds no sound. */
export interface XingTag {
  /** Those after this one. 0 if it does not say. */
  frames: number;
  /** Of all the frames. 0 if it does not say. */
  bytes: number;
  /** The samples that the encoder put before and after the sound. */
  delay: number;
  padding: number;
}

/** The tag starts within this much of a frame, after the side information. */
const XING_REACH_BYTES = 41;
/** The fields that follow the tag's flags, by their bits: frames, bytes, a table for seeking, and the quality. */
const XING_FIELD_BYTES = [4, 4, 100, 4];
/** LAME's extension follows those. It starts with the encoder's name, and has two fields of 12 bits here. */
const LAME_GAPS_OFFSET = 21;

export function readXingTag(frame: Uint8Array): XingTag | undefined {
  // Every frame is asked, and most have neither first letter.
  const head = frame.subarray(0, XING_REACH_BYTES);
  if (!head.includes(0x58) && !head.includes(0x49)) return undefined;
  const start = charactersOf(frame, 0, XING_REACH_BYTES + 7).search(/(Xing|Info)\0\0\0./s);
  if (start < 0) return undefined;

  const flags = frame[start + 7]!;
  let at = start + 8;
  const [frames = 0, bytes = 0] = XING_FIELD_BYTES.map((fieldBytes, bit) => {
    if (!(flags & (1 << bit))) return 0;
    at += fieldBytes;
    return bigEndian(frame, at - fieldBytes, 4);
  });
  const gaps = frame[at] ? bigEndian(frame, at + LAME_GAPS_OFFSET, 3) : 0;
  return { frames, bytes, delay: gaps >> 12, padding: gaps & 0xfff };
}

const VBRI_OFFSET = { marker: 36, frames: 50 };

/** The count that Fraunhofer's encoders put in a silent first frame, or 0. */
export function readVbriFrames(frame: Uint8Array): number {
  const hasTag = charactersOf(frame, VBRI_OFFSET.marker, VBRI_OFFSET.marker + 4) === 'VBRI';
  return hasTag ? bigEndian(frame, VBRI_OFFSET.frames, 4) : 0;
}
