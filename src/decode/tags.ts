// Taggers put these before and after the audio of any format, whether or not the format allows it.
import { type ByteSource, charactersOf, hasMarker, startsWith, viewOf } from './bytes.js';

const ID3V2_HEADER_BYTES = 10;
const ID3V1_BYTES = 128;
const APE_FOOTER_BYTES = 32;
const LYRICS_SIZE_DIGITS = 6;
const LYRICS_END = 'LYRICS200';

/** Enough to tell the length of any tag. */
export const TAG_HEAD_BYTES = APE_FOOTER_BYTES;

/** The length of the tag that starts with `head`, or 0 if none does. */
export function tagBytes(head: Uint8Array): number {
  if (startsWith(head, 'TAG')) return ID3V1_BYTES;
  if (startsWith(head, 'ID3')) {
    const size = head.subarray(6, ID3V2_HEADER_BYTES).reduce((sum, byte) => sum * 128 + byte, 0);
    const hasFooter = head[5]! & 0x10;
    return size + ID3V2_HEADER_BYTES * (hasFooter ? 2 : 1);
  }
  const ape = readApeBlock(head);
  return ape ? APE_FOOTER_BYTES + (ape.isHeader ? ape.size : 0) : 0;
}

/** An APE tag's header or footer. Its `size` counts the items and the footer. */
function readApeBlock(block: Uint8Array) {
  if (block.length < APE_FOOTER_BYTES || !startsWith(block, 'APETAGEX')) return undefined;
  const flags = block[23]!;
  return { size: viewOf(block).getUint32(12, true), hasHeader: (flags & 0x80) !== 0, isHeader: (flags & 0x20) !== 0 };
}

/** The first byte from `start` on that is in no tag. It is past the end of a file that is cut inside one. */
export async function skipTags(file: ByteSource, start: number): Promise<number> {
  for (let at = start; ; ) {
    const bytes = tagBytes(await file.read(at, TAG_HEAD_BYTES));
    if (bytes === 0) return at;
    at += bytes;
  }
}

/** Where the audio ends: before any APE, Lyrics3 and ID3v1 tags. */
export async function endOfAudio(file: ByteSource): Promise<number> {
  let end = file.size;
  if (await hasMarker(file, end - ID3V1_BYTES, 'TAG')) end -= ID3V1_BYTES;
  if (await hasMarker(file, end - LYRICS_END.length, LYRICS_END)) {
    const sizeAt = end - LYRICS_END.length - LYRICS_SIZE_DIGITS;
    end = sizeAt - (Number(charactersOf(await file.read(sizeAt, LYRICS_SIZE_DIGITS))) || 0);
  }
  const ape = readApeBlock(await file.read(end - APE_FOOTER_BYTES, APE_FOOTER_BYTES));
  if (ape) end -= ape.size + (ape.hasHeader ? APE_FOOTER_BYTES : 0);
  return end > 0 ? end : file.size;
}

/** Whether the bytes from `start` to `end` are all zero, as the padding of a tagger or a disk is. */
export async function isPadding(file: ByteSource, start: number, end: number): Promise<boolean> {
  for await (const bytes of file.chunks(start, end)) if (bytes.some((byte) => byte !== 0)) return false;
  return true;
}

/** Whether nothing but tags and padding follows `start`. */
export async function isTrailer(file: ByteSource, start: number): Promise<boolean> {
  return start >= file.size || isPadding(file, await skipTags(file, start), await endOfAudio(file));
}
