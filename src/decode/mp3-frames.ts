import { type ByteSource, joinBytes } from './bytes.js';
import { type FilePass, NotBuiltIn, rejectDamaged, warnOfLoss } from './file-pass.js';
import { HEADER_BYTES, type Mp3Header, readHeader, readVbriFrames, readXingTag, type XingTag } from './mp3-header.js';
import { kindOf, SIGNATURE_BYTES, UNKNOWN_KIND } from './signature.js';
import { endOfAudio, isPadding, skipTags } from './tags.js';

/** Taggers leave padding at both ends, and a recorded stream starts in the middle of a frame. */
const MAX_JUNK_BYTES = 2 ** 13;
const MAX_FRAME_BYTES = 1441;

export interface Mp3Frame {
  header: Mp3Header;
  bytes: Uint8Array;
  /** Whether an encoder's output starts here. Files that were joined have several such frames. */
  startsPart: boolean;
  /** What the frame holds in place of sound. */
  tag: XingTag | undefined;
  /** Of audio, from this frame's end to the file's. */
  bytesLeft: number;
}

/** The place of the first frame near `start` that two more follow, which junk or another format is unlikely to imitate. */
async function findFrame(file: ByteSource, start: number, end: number): Promise<number | undefined> {
  const bytes = await file.read(start, MAX_JUNK_BYTES + 3 * MAX_FRAME_BYTES);
  const leadsOn = (at: number, header: Mp3Header, count: number): boolean => {
    const nextAt = at + header.bytes;
    if (count === 0 || start + nextAt === end) return true;
    const next = readHeader(bytes, nextAt);
    return next?.rate === header.rate && leadsOn(nextAt, next, count - 1);
  };
  for (let at = 0; at < Math.min(end - start, MAX_JUNK_BYTES); at++) {
    const header = readHeader(bytes, at);
    if (header && leadsOn(at, header, at === 0 ? 1 : 2)) return start + at;
  }
  return undefined;
}

async function findFirstFrame(pass: FilePass, start: number, end: number): Promise<number> {
  const { file } = pass;
  const first = await findFrame(file, start, end);
  if (first === undefined) {
    const head = await file.read(start, SIGNATURE_BYTES);
    if (readHeader(head)) rejectDamaged('its MP3 frames break off after the first');
    throw new NotBuiltIn(kindOf(head) === 'mp3' ? 'MP3 with no standard bit rate is not built in' : UNKNOWN_KIND);
  }
  if (!(await isPadding(file, start, first))) warnOfLoss(pass, `its first MP3 frame is at byte ${first}`);
  return first;
}

/** A saved stream ends wherever the saving stopped. A file that counts its frames was meant to be whole. */
function reportCutFrame(pass: FilePass, isCounted: boolean): void {
  const evidence = 'its last MP3 frame is incomplete';
  if (isCounted) rejectDamaged(evidence);
  warnOfLoss(pass, evidence);
}

/** Weighs the bytes that follow the last frame. `awaited` frames were still to come, if a count was stated. */
async function checkRest(pass: FilePass, at: number, end: number, awaited: number | undefined): Promise<void> {
  const { file } = pass;
  const left = end - at;
  if (await isPadding(file, at, end)) {
    if (awaited === undefined && left > MAX_JUNK_BYTES) warnOfLoss(pass, `its last ${left} bytes are zeros`);
    return;
  }
  const isCutHeader = left < HEADER_BYTES && (await file.read(at, 1))[0] === 0xff;
  if (isCutHeader) return reportCutFrame(pass, Boolean(awaited));
  const mayHideFrames = awaited !== 0 && (awaited !== undefined || left > MAX_JUNK_BYTES);
  if (mayHideFrames || (await findFrame(file, at, end)) !== undefined) {
    rejectDamaged(`its frames break off at byte ${at}`);
  }
  if (awaited !== 0) warnOfLoss(pass, `its last ${left} bytes are in no MP3 frame, and were not read`);
}

/** Every frame of a file. A decoder itself skips damage, and stops at a cut, without a word. */
export async function* checkedFrames(pass: FilePass, start: number): AsyncGenerator<Mp3Frame> {
  const { file } = pass;
  const end = await endOfAudio(file);
  let at = await findFirstFrame(pass, start, end);
  const vbriFrames = readVbriFrames(await file.read(at, MAX_FRAME_BYTES));
  let count = 0;
  /** Of the frames that the last Xing tag stated, those that have not come. */
  let awaited: number | undefined;
  const checkCount = (lacking = 0): void => {
    if (lacking > 0) warnOfLoss(pass, `it lacks ${lacking} of the MP3 frames that its header states`);
  };

  while (at < end) {
    const stored = await file.read(at, MAX_FRAME_BYTES);
    const header = readHeader(stored);
    if (!header) {
      const afterTags = await skipTags(file, at);
      if (afterTags === at) break;
      at = afterTags;
      continue;
    }
    // A copy. If the frame is cut short, zeros fill it, as ffmpeg fills it.
    const bytes = joinBytes([stored.subarray(0, header.bytes)], header.bytes);
    file.releaseBefore?.(at);
    const tag = readXingTag(bytes);
    // Frames beyond the stated ones would be taken for padding.
    const startsPart = count === 0 || tag !== undefined || awaited === 0;
    if (startsPart) checkCount(awaited);
    awaited = startsPart ? tag?.frames || undefined : awaited && awaited - 1;
    at += header.bytes;
    count++;
    yield { header, bytes, startsPart, tag, bytesLeft: Math.max(0, end - at) };
    if (at > end) reportCutFrame(pass, awaited !== undefined || count <= vbriFrames);
  }
  await checkRest(pass, at, end, awaited);
  checkCount(awaited ?? vbriFrames - count);
}
