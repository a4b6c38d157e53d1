import { type Block, lengthOf } from './block.js';
import { type ByteSource, bigEndian, hasMarker } from './bytes.js';
import { BreakOff, type FilePass, rejectDamaged, warnOfLoss } from './file-pass.js';
import { type FlacFrame, FlacFrameReader, findChannelMask, paddedBits, readStreamInfo } from './flac-frame.js';
import { isTrailer, skipTags } from './tags.js';

const MAGIC = 'fLaC';
const HEADER_BYTES = 42;
const COMMENT_BLOCK = 4;
const PIECE_BYTES = 2 ** 20;
/** The format states a frame's size in 24 bits. */
const MAX_FRAME_BYTES = 2 ** 24;

/** Walks the blocks of metadata, up to the first frame. */
async function readMetadata(file: ByteSource, start: number): Promise<{ end: number; comments?: Uint8Array }> {
  let comments: Uint8Array | undefined;
  for (let at = start + MAGIC.length; at + 4 <= file.size; ) {
    const header = await file.read(at, 4);
    const size = bigEndian(header, 1, 3);
    if ((header[0]! & 0x7f) === COMMENT_BLOCK) comments = await file.read(at + 4, size);
    at += 4 + size;
    const isLast = header[0]! & 0x80;
    if (isLast && at <= file.size) return { end: at, comments };
  }
  rejectDamaged('it ends within its metadata');
}

/** The unbroken run of frames from `start` on, each with the byte at which it ends. */
async function* readFrames(
  file: ByteSource,
  start: number,
  reader: FlacFrameReader,
): AsyncGenerator<[FlacFrame, number]> {
  // A frame does not state its size. One that fails at the end of a piece is tried again at the start of the next.
  let pieceStart = start;
  let pieceBytes = PIECE_BYTES;
  let bits = paddedBits(await file.read(pieceStart, pieceBytes));
  for (let at = start; at < file.size; ) {
    const firstByte = at < pieceStart + pieceBytes ? bits.bytes[at - pieceStart] : (await file.read(at, 1))[0];
    if (firstByte !== 0xff) return;
    let frame: FlacFrame;
    try {
      frame = reader.read(bits);
    } catch (error) {
      const sawEnough = pieceStart + pieceBytes >= file.size || pieceStart + pieceBytes - at >= MAX_FRAME_BYTES;
      if (sawEnough || !(error instanceof BreakOff)) throw error;
      pieceBytes = at === pieceStart ? MAX_FRAME_BYTES : PIECE_BYTES;
      pieceStart = at;
      bits = paddedBits(await file.read(pieceStart, pieceBytes));
      continue;
    }
    at = pieceStart + bits.position / 8;
    yield [frame, at];
  }
}

/** Decodes the stream whose "fLaC" is at `start`. Returns the start of the next, where files have been joined. */
async function* decodeStream(pass: FilePass, start: number): AsyncGenerator<Block, number | undefined> {
  const { file } = pass;
  const info = readStreamInfo(await file.read(start, HEADER_BYTES));
  const { end: firstFrameAt, comments } = await readMetadata(file, start);
  const reader = new FlacFrameReader(info, info.channels > 2 && comments ? findChannelMask(comments) : undefined);
  if (info.samples > 0) pass.expect({ seconds: info.samples / info.rate, isStated: true });

  let end = firstFrameAt;
  let samples = 0;
  let previous: FlacFrame | undefined;
  for await (const [frame, frameEnd] of readFrames(file, firstFrameAt, reader)) {
    // A piece of a longer stream starts at any number.
    const expected = previous?.nextNumber ?? frame.number;
    // Before 2007 no bit told that the numbers count samples: only the block sizes did (RFC 9639, appendix B.1).
    const followsInEarlyForm =
      info.hasVariableBlocks && previous && frame.number === previous.number + lengthOf(previous);
    if (frame.number > expected && !followsInEarlyForm) rejectDamaged(`FLAC frames are missing before byte ${end}`);
    if (frame.number < expected) pass.warn('Its frames start again part-way, as if two recordings were joined.');
    if (frame.channels.length !== info.channels) pass.warn('Its number of channels changes part-way.');
    samples += lengthOf(frame);
    previous = frame;
    end = frameEnd;
    if (info.samples === 0) {
      pass.expect({
        seconds: ((samples / frame.rate) * (file.size - firstFrameAt)) / (end - firstFrameAt),
        isStated: false,
      });
    }
    yield frame;
  }

  const next = await skipTags(file, end);
  const isJoined = await hasMarker(file, next, MAGIC);
  if (!isJoined && !(await isTrailer(file, end))) {
    if (samples !== info.samples) rejectDamaged(`its frames break off at byte ${end}`);
    pass.warn(`Its last ${file.size - end} bytes come after all its samples, and were not read.`);
  }
  if (samples < info.samples) warnOfLoss(pass, `it holds ${samples} of the ${info.samples} that its header states`);
  if (samples > info.samples && info.samples > 0) {
    pass.warn(`Its header states ${info.samples} samples, but ${samples} follow. All were read.`);
  }
  return isJoined ? next : undefined;
}

export async function* decodeFlac(pass: FilePass, start: number): AsyncGenerator<Block> {
  for (let next: number | undefined = start; next !== undefined; ) next = yield* decodeStream(pass, next);
}
