// Taggers put these before and after the audio of any format, whether or not the format allows it.
import type { AudioFile } from './audio-file.js';

const ID3V2_HEADER_BYTES = 10;
const ID3V1_BYTES = 128;
const APE_FOOTER_BYTES = 32;
const LYRICS_SIZE_DIGITS = 6;
const LYRICS_END = 'LYRICS200';

/** The length of the tag that starts at `start`, or 0 if none does. */
function tagBytes(file: AudioFile, start: number): number {
  const name = file.text(start, 3);
  if (name === 'TAG') return ID3V1_BYTES;
  if (name === 'ID3') {
    const header = file.read(start, ID3V2_HEADER_BYTES);
    const size = header.subarray(6).reduce((sum, byte) => sum * 128 + byte, 0);
    const hasFooter = header[5]! & 0x10;
    return size + ID3V2_HEADER_BYTES * (hasFooter ? 2 : 1);
  }
  if (name !== 'APE') return 0;
  const ape = apeBlockAt(file, start);
  return ape ? APE_FOOTER_BYTES + (ape.isHeader ? ape.size : 0) : 0;
}

/** An APE tag's header or footer. Its `size` counts the items and the footer. */
function apeBlockAt(file: AudioFile, start: number) {
  const block = file.read(start, APE_FOOTER_BYTES);
  if (block.length < APE_FOOTER_BYTES || !file.hasText(start, 'APETAGEX')) return undefined;
  const flags = block[23]!;
  return { size: block.readUInt32LE(12), hasHeader: (flags & 0x80) !== 0, isHeader: (flags & 0x20) !== 0 };
}

/** The first byte from `start` on that is in no tag. It is past the end of a file that is cut inside one. */
export function skipTags(file: AudioFile, start: number): number {
  let at = start;
  for (let bytes = tagBytes(file, at); bytes > 0; bytes = tagBytes(file, at)) at += bytes;
  return at;
}

/** Where the audio ends: before any APE, Lyrics3 and ID3v1 tags. */
export function endOfAudio(file: AudioFile): number {
  let end = file.size;
  if (file.hasText(end - ID3V1_BYTES, 'TAG')) end -= ID3V1_BYTES;
  if (file.hasText(end - LYRICS_END.length, LYRICS_END)) {
    const sizeAt = end - LYRICS_END.length - LYRICS_SIZE_DIGITS;
    end = sizeAt - (Number(file.text(sizeAt, LYRICS_SIZE_DIGITS)) || 0);
  }
  const ape = apeBlockAt(file, end - APE_FOOTER_BYTES);
  if (ape) end -= ape.size + (ape.hasHeader ? APE_FOOTER_BYTES : 0);
  return end > 0 ? end : file.size;
}

/** Whether the bytes from `start` to `end` are all zero, as the padding of a tagger or a disk is. */
export function isPadding(file: AudioFile, start: number, end: number): boolean {
  for (const bytes of file.chunks(start, end)) if (bytes.some((byte) => byte !== 0)) return false;
  return true;
}

/** Whether nothing but tags and padding follows `start`. */
export function isTrailer(file: AudioFile, start: number): boolean {
  return start >= file.size || isPadding(file, skipTags(file, start), endOfAudio(file));
}
