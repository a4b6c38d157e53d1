// Ogg's pages (RFC 3533). The demuxers on npm verify no checksum, and stop at the end of the first joined file.
import { type ByteSource, charactersOf, hasMarker, viewOf } from './bytes.js';
import { createCrc } from './crc.js';
import { type FilePass, rejectDamaged, warnOfLoss } from './file-pass.js';
import { isTrailer, skipTags } from './tags.js';

/** Where a page's header keeps each field. The sizes of the segments follow it. */
const OFFSET = { flags: 5, position: 6, stream: 14, number: 18, checksum: 22, segmentCount: 26 };
const HEADER_BYTES = 27;
const FLAG = { continuesPacket: 1, first: 2, last: 4 };
/** A shorter segment ends its packet. */
const FULL_SEGMENT_BYTES = 255;
const MAX_PAGE_BYTES = HEADER_BYTES + 255 * (1 + FULL_SEGMENT_BYTES);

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
  pieces: Uint8Array[];
  continuesPacket: boolean;
  endsPacket: boolean;
  /** The byte of the file after its last. */
  end: number;
}

function checksumHolds(page: Uint8Array): boolean {
  const before = crc(page, 0, OFFSET.checksum);
  const through = crc(BLANK_CHECKSUM, 0, BLANK_CHECKSUM.length, before);
  return crc(page, OFFSET.segmentCount, page.length, through) === viewOf(page).getUint32(OFFSET.checksum, true);
}

async function readPage(file: ByteSource, start: number): Promise<OggPage> {
  const segmentCount = (await file.read(start, HEADER_BYTES))[OFFSET.segmentCount] ?? 0;
  const segmentSizes = await file.read(start + HEADER_BYTES, segmentCount);
  const bodyStart = HEADER_BYTES + segmentCount;
  const size = segmentSizes.reduce((sum, bytes) => sum + bytes, bodyStart);
  const bytes = await file.read(start, size);
  if (bytes.length < size) rejectDamaged('its last Ogg page is incomplete');
  if (!checksumHolds(bytes)) rejectDamaged(`the Ogg page at byte ${start} fails its checksum`);

  const pieces: Uint8Array[] = [];
  let pieceStart = bodyStart;
  let pieceEnd = bodyStart;
  for (let segment = 0; segment < segmentCount; segment++) {
    pieceEnd += segmentSizes[segment]!;
    if (segmentSizes[segment] === FULL_SEGMENT_BYTES && segment < segmentCount - 1) continue;
    pieces.push(bytes.subarray(pieceStart, pieceEnd));
    pieceStart = pieceEnd;
  }
  const flags = bytes[OFFSET.flags]!;
  const view = viewOf(bytes);
  return {
    stream: view.getUint32(OFFSET.stream, true),
    number: view.getUint32(OFFSET.number, true),
    isFirst: (flags & FLAG.first) !== 0,
    isLast: (flags & FLAG.last) !== 0,
    position: Number(view.getBigInt64(OFFSET.position, true)),
    pieces,
    continuesPacket: (flags & FLAG.continuesPacket) !== 0,
    endsPacket: segmentSizes.at(-1) !== FULL_SEGMENT_BYTES,
    end: start + size,
  };
}

export type LastPage = Pick<OggPage, 'stream' | 'position'>;

/** It is not checked, so it serves only as a forecast. */
export async function findLastPage(file: ByteSource): Promise<LastPage | undefined> {
  const tail = await file.read(Math.max(0, file.size - MAX_PAGE_BYTES), MAX_PAGE_BYTES);
  const at = charactersOf(tail).lastIndexOf('OggS\0', tail.length - HEADER_BYTES);
  const view = viewOf(tail);
  if (at < 0 || tail.length < HEADER_BYTES) return undefined;
  return {
    stream: view.getUint32(at + OFFSET.stream, true),
    position: Number(view.getBigInt64(at + OFFSET.position, true)),
  };
}

/** The pages of all the file's streams, each checked against its checksum. */
export async function* readPages(pass: FilePass, start: number): AsyncGenerator<OggPage> {
  const { file } = pass;
  let at = start;
  let hasEnded = false;
  while (await hasMarker(file, at, 'OggS')) {
    const page = await readPage(file, at);
    yield page;
    hasEnded = page.isLast;
    at = await skipTags(file, page.end);
  }
  if (await isTrailer(file, at)) return;
  if (!hasEnded) rejectDamaged(`its Ogg pages break off at byte ${at}`);
  warnOfLoss(pass, `its last ${file.size - at} bytes are in no Ogg page, and were not read`);
}
