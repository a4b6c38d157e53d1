// Ogg's pages (RFC 3533). The demuxers on npm verify no checksum, and stop at the end of the first joined file.
import type { AudioFile } from './audio-file.js';
import { createCrc } from './crc.js';
import { type FilePass, rejectDamaged, warnOfLoss } from './file-pass.js';
import { isTrailer, skipTags } from './tags.js';

/** Where a page's header keeps each field. The sizes of the segments follow it. */
const OFFSET = { flags: 5, position: 6, stream: 14, number: 18, checksum: 22, segmentCount: 26 };
const HEADER_BYTES = 27;
const FLAG = { continuesPacket: 1, first: 2, last: 4 };
/** A shorter segment ends its packet. */
const FULL_SEGMENT_BYTES = 255;

const crc = createCrc(32, 0x04c11db7);
const BLANK_CHECKSUM = new Uint8Array(4);

export interface OggPage {
  /** The serial number of the stream that the page belongs to. */
  stream: number;
  /** Counts that stream's pages. */
  number: number;
  isFirst: boolean;
  isLast: boolean;
  /** The "granule position": the stream's samples up to the end of the last packet that ends here. */
  position: number;
  /** The packets, of which the first may have begun on an earlier page, and the last may go on. */
  pieces: Buffer[];
  continuesPacket: boolean;
  endsPacket: boolean;
}

function checksumHolds(page: Buffer): boolean {
  const before = crc(page, 0, OFFSET.checksum);
  const through = crc(BLANK_CHECKSUM, 0, BLANK_CHECKSUM.length, before);
  return crc(page, OFFSET.segmentCount, page.length, through) === page.readUInt32LE(OFFSET.checksum);
}

function readPage(file: AudioFile, start: number): { page: OggPage; end: number } {
  const segmentCount = file.read(start, HEADER_BYTES)[OFFSET.segmentCount] ?? 0;
  const segmentSizes = file.read(start + HEADER_BYTES, segmentCount);
  const bodyStart = HEADER_BYTES + segmentCount;
  const size = segmentSizes.reduce((sum, bytes) => sum + bytes, bodyStart);
  const bytes = file.read(start, size);
  if (bytes.length < size) rejectDamaged('its last Ogg page is incomplete');
  if (!checksumHolds(bytes)) rejectDamaged(`the Ogg page at byte ${start} fails its checksum`);

  const pieces: Buffer[] = [];
  let pieceStart = bodyStart;
  let pieceEnd = bodyStart;
  for (let segment = 0; segment < segmentCount; segment++) {
    pieceEnd += segmentSizes[segment]!;
    if (segmentSizes[segment] === FULL_SEGMENT_BYTES && segment < segmentCount - 1) continue;
    pieces.push(bytes.subarray(pieceStart, pieceEnd));
    pieceStart = pieceEnd;
  }
  const flags = bytes[OFFSET.flags]!;
  const page = {
    stream: bytes.readUInt32LE(OFFSET.stream),
    number: bytes.readUInt32LE(OFFSET.number),
    isFirst: (flags & FLAG.first) !== 0,
    isLast: (flags & FLAG.last) !== 0,
    position: Number(bytes.readBigInt64LE(OFFSET.position)),
    pieces,
    continuesPacket: (flags & FLAG.continuesPacket) !== 0,
    endsPacket: segmentSizes.at(-1) !== FULL_SEGMENT_BYTES,
  };
  return { page, end: start + size };
}

/** The pages of all the file's streams, each checked against its checksum. */
export function* readPages(pass: FilePass, start: number): Generator<OggPage> {
  const { file } = pass;
  let at = start;
  let hasEnded = false;
  while (file.hasText(at, 'OggS')) {
    const { page, end } = readPage(file, at);
    yield page;
    hasEnded = page.isLast;
    at = skipTags(file, end);
  }
  if (isTrailer(file, at)) return;
  if (!hasEnded) rejectDamaged(`its Ogg pages break off at byte ${at}`);
  warnOfLoss(pass, `its last ${file.size - at} bytes are in no Ogg page, and were not read`);
}
