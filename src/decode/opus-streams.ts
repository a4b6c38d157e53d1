// An Opus packet with more than two channels holds one packet of each of several streams. All but the last have one
// more length in their header, which shows where they end (RFC 6716, section 3.2 and appendix B).
import { joinBytes } from './bytes.js';
import { rejectDamaged } from './file-pass.js';

/** The low two bits of a packet's first byte tell how it is framed. */
const FRAMING = { one: 0, twoEqual: 1, twoUnequal: 2, counted: 3 };
/** The fields of the second byte of a packet with counted frames. */
const COUNT_BYTE = { unequal: 0x80, padded: 0x40, frames: 0x3f };
/** A length from this on takes a second byte. */
const FIRST_LONG_LENGTH = 252;

/** The packet at the start of `bytes`, without its extra length, and the bytes after it. */
function takeDelimited(bytes: Uint8Array): [packet: Uint8Array, rest: Uint8Array] {
  let at = 0;
  const readByte = (): number => bytes[at++] ?? rejectDamaged('an Opus packet is incomplete');
  const readLength = (): number => {
    const first = readByte();
    return first < FIRST_LONG_LENGTH ? first : first + 4 * readByte();
  };
  const readPadding = (): number => {
    let padding = 0;
    let byte = readByte();
    for (; byte === 255; byte = readByte()) padding += 254;
    return padding + byte;
  };

  const framing = readByte() & 3;
  /** The bytes that the usual header accounts for, and the frames whose size the extra length gives. */
  let knownBytes = framing === FRAMING.twoUnequal ? readLength() : 0;
  let otherFrames = framing === FRAMING.twoEqual ? 2 : 1;
  if (framing === FRAMING.counted) {
    const countByte = readByte();
    if (countByte & COUNT_BYTE.padded) knownBytes += readPadding();
    otherFrames = countByte & COUNT_BYTE.frames;
    for (; countByte & COUNT_BYTE.unequal && otherFrames > 1; otherFrames--) knownBytes += readLength();
  }

  const header = bytes.subarray(0, at);
  const bodyBytes = knownBytes + otherFrames * readLength();
  if (at + bodyBytes >= bytes.length) rejectDamaged('an Opus packet is incomplete');
  return [joinBytes([header, bytes.subarray(at, at + bodyBytes)]), bytes.subarray(at + bodyBytes)];
}

/** The plain packets of each of `count` streams. */
export function splitStreams(packet: Uint8Array, count: number): Uint8Array[] {
  const packets: Uint8Array[] = [];
  let rest = packet;
  while (packets.length < count - 1) {
    const [first, after] = takeDelimited(rest);
    packets.push(first);
    rest = after;
  }
  return [...packets, rest];
}
