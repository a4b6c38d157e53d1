import type { AudioFile } from './audio-file.js';

const ID3V2_HEADER_BYTES = 10;
const ID3V1_BYTES = 128;
const APE_FOOTER_BYTES = 32;

/** Where the audio starts: after any ID3v2 tags. */
export function startOfAudio(file: AudioFile, start = 0): number {
  if (!file.hasText(start, 'ID3')) return start;
  const header = file.read(start, ID3V2_HEADER_BYTES);
  const size = header.subarray(6).reduce((sum, byte) => sum * 128 + byte, 0);
  const hasFooter = header[5]! & 0x10;
  return startOfAudio(file, start + size + ID3V2_HEADER_BYTES * (hasFooter ? 2 : 1));
}

/** Where the audio ends: before any APE and ID3v1 tags. */
export function endOfAudio(file: AudioFile): number {
  const end = file.size - (file.hasText(file.size - ID3V1_BYTES, 'TAG') ? ID3V1_BYTES : 0);
  if (!file.hasText(end - APE_FOOTER_BYTES, 'APETAGEX')) return end;
  const footer = file.read(end - APE_FOOTER_BYTES, APE_FOOTER_BYTES);
  const hasHeader = footer[23]! & 0x80;
  return end - footer.readUInt32LE(12) - (hasHeader ? APE_FOOTER_BYTES : 0);
}
