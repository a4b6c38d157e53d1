import type { AudioFile } from './audio-file.js';
import { type Block, BreakOff, type FilePass, rejectDamaged, warnOfLoss } from './file-pass.js';
import { type FlacFrame, FlacFrameReader, paddedBits, readStreamInfo } from './flac-frame.js';
import { isTrailer, skipTags } from './tags.js';

const MAGIC = 'fLaC';
const HEADER_BYTES = 42;
const PIECE_BYTES = 2 ** 20;
/** The format states a frame's size in 24 bits. */
const MAX_FRAME_BYTES = 2 ** 24;

function firstFrameAt(file: AudioFile, start: number): number {
  for (let at = start + MAGIC.length; at + 4 <= file.size; ) {
    const header = file.read(at, 4);
    at += 4 + header.readUIntBE(1, 3);
    const isLast = header[0]! & 0x80;
    if (isLast && at <= file.size) return at;
  }
  rejectDamaged('it ends within its metadata');
}

/** The unbroken run of frames from `start` on, each with the byte at which it ends. */
function* readFrames(file: AudioFile, start: number, reader: FlacFrameReader): Generator<[FlacFrame, number]> {
  // A frame does not state its size. One that fails at the end of a piece is tried again at the start of the next.
  let pieceStart = start;
  let pieceBytes = PIECE_BYTES;
  let bits = paddedBits(file.read(pieceStart, pieceBytes));
  for (let at = start; at < file.size; ) {
    const firstByte = at < pieceStart + pieceBytes ? bits.bytes[at - pieceStart] : file.read(at, 1)[0];
    if (firstByte !== 0xff) return;
    let frame: FlacFrame;
    try {
      frame = reader.read(bits);
    } catch (error) {
      const sawEnough = pieceStart + pieceBytes >= file.size || pieceStart + pieceBytes - at >= MAX_FRAME_BYTES;
      if (sawEnough || !(error instanceof BreakOff)) throw error;
      pieceBytes = at === pieceStart ? MAX_FRAME_BYTES : PIECE_BYTES;
      pieceStart = at;
      bits = paddedBits(file.read(pieceStart, pieceBytes));
      continue;
    }
    at = pieceStart + bits.position / 8;
    yield [frame, at];
  }
}

/** Decodes the stream whose "fLaC" is at `start`. Returns the start of the next, where files have been joined. */
function* decodeStream(pass: FilePass, start: number): Generator<Block, number | undefined> {
  const { file } = pass;
  const info = readStreamInfo(file.read(start, HEADER_BYTES));
  let end = firstFrameAt(file, start);
  let samples = 0;
  let expected: number | undefined;
  for (const [frame, frameEnd] of readFrames(file, end, new FlacFrameReader(info, pass.channel))) {
    // A piece of a longer stream starts at any number.
    expected ??= frame.number;
    if (frame.number > expected) rejectDamaged(`FLAC frames are missing before byte ${end}`);
    if (frame.number < expected) pass.warn('Its frames start again part-way, as if two recordings were joined.');
    if (frame.channels !== info.channels) pass.warn('Its number of channels changes part-way.');
    yield frame;
    samples += frame.samples.length;
    expected = frame.nextNumber;
    end = frameEnd;
  }

  const next = skipTags(file, end);
  const isJoined = file.hasText(next, MAGIC);
  if (!isJoined && !isTrailer(file, end)) {
    if (samples !== info.samples) rejectDamaged(`its frames break off at byte ${end}`);
    pass.warn(`Its last ${file.size - end} bytes come after all its samples, and were not read.`);
  }
  if (samples < info.samples) warnOfLoss(pass, `it holds ${samples} of the ${info.samples} that its header states`);
  return isJoined ? next : undefined;
}

export function* decodeFlac(pass: FilePass, start: number): Generator<Block> {
  for (let next: number | undefined = start; next !== undefined; ) next = yield* decodeStream(pass, next);
}
