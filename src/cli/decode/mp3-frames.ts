import type { AudioFile } from './audio-file.js';
import { type FilePass, NotBuiltIn, rejectDamaged, warnOfLoss } from './file-pass.js';
import { kindOf, UNKNOWN_KIND } from './signature.js';
import { endOfAudio, isPadding, skipTags } from './tags.js';

/** Taggers leave padding at both ends, and a recorded stream starts in the middle of a frame. */
const MAX_JUNK_BYTES = 2 ** 13;
const HEADER_BYTES = 4;
/** The Xing header and its count of frames lie within this much of a frame's start. */
const XING_REACH_BYTES = 52;

const MPEG1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_RATES = [44_100, 48_000, 32_000];
/** By the version field: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_DIVISORS = [4, 0, 2, 1];

export interface Mp3Frame {
  start: number;
  /** Past the end of a file that is cut inside the frame. */
  end: number;
  rate: number;
  mono: boolean;
  /** Whether an encoder's output starts here. Files that were joined have several such frames. */
  startsPart: boolean;
}

/** The Layer III frame whose header is at `start`, if there is one (ISO 11172-3, 2.4.1.3). */
function frameAt(file: AudioFile, start: number): Mp3Frame | undefined {
  const header = file.read(start, HEADER_BYTES);
  if (header.length < HEADER_BYTES || header[0] !== 0xff) return undefined;
  const [kind, rates, mode] = [header[1]!, header[2]!, header[3]!];
  if ((kind & 0xe6) !== 0xe2) return undefined;
  const divisor = RATE_DIVISORS[(kind >> 3) & 3];
  const kilobits = (divisor === 1 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[rates >> 4];
  const fullRate = MPEG1_RATES[(rates >> 2) & 3];
  if (!divisor || !kilobits || !fullRate) return undefined;
  const rate = fullRate / divisor;
  const samples = divisor === 1 ? 1152 : 576;
  const padding = (rates >> 1) & 1;
  const bytes = Math.floor((samples * kilobits * 1000) / (8 * rate)) + padding;
  return { start, end: start + bytes, rate, mono: mode >> 6 === 3, startsPart: false };
}

/** The first frame near `start` that two more follow, which junk or another format is unlikely to imitate. */
export function findFrame(file: AudioFile, start: number, end: number): Mp3Frame | undefined {
  const leadsOn = (frame: Mp3Frame, count: number): boolean => {
    if (count === 0 || frame.end === end) return true;
    const next = frameAt(file, frame.end);
    return next?.rate === frame.rate && leadsOn(next, count - 1);
  };
  for (let at = start; at < Math.min(end, start + MAX_JUNK_BYTES); at++) {
    const frame = frameAt(file, at);
    if (frame && leadsOn(frame, at === start ? 1 : 2)) return frame;
  }
  return undefined;
}

/** The number of frames after this one, if it holds a Xing header in place of sound. 0 if that does not say. */
function statedFrames(file: AudioFile, frame: Mp3Frame): number | undefined {
  const head = file.read(frame.start, XING_REACH_BYTES);
  const at = head.toString('latin1').search(/(Xing|Info)\0\0\0.{5}/s);
  if (at < 0) return undefined;
  const hasCount = head[at + 7]! & 1;
  return hasCount ? head.readUInt32BE(at + 8) : 0;
}

/** Every frame of a file. The decoder itself skips damage, and stops at a cut, without a word. */
export function* checkedFrames(pass: FilePass, start: number): Generator<Mp3Frame> {
  const { file } = pass;
  const end = endOfAudio(file);
  let frame = findFrame(file, start, end);
  if (!frame && frameAt(file, start)) rejectDamaged('its MP3 frames break off after the first');
  if (!frame && kindOf(file, start) === 'mp3') throw new NotBuiltIn('MP3 with no standard bit rate is not built in');
  if (!frame) throw new NotBuiltIn(UNKNOWN_KIND);
  if (!isPadding(file, start, frame.start)) warnOfLoss(pass, `its first MP3 frame is at byte ${frame.start}`);

  /** Of the frames that the last Xing header stated, those that have not come. */
  let awaited: number | undefined;
  const checkCount = (): void => {
    if (awaited) warnOfLoss(pass, `it lacks ${awaited} of the MP3 frames that its header states`);
  };
  let at = frame.start;
  for (let isFirst = true; frame; isFirst = false) {
    const stated = statedFrames(file, frame);
    // The decoder would take frames beyond the stated ones for padding.
    frame.startsPart = isFirst || stated !== undefined || awaited === 0;
    if (frame.startsPart) checkCount();
    awaited = frame.startsPart ? stated || undefined : awaited && awaited - 1;
    yield frame;
    if (frame.end > end) rejectDamaged('its last MP3 frame is incomplete');
    at = skipTags(file, frame.end);
    frame = at < end ? frameAt(file, at) : undefined;
  }

  if (!isPadding(file, at, end)) {
    const isCutHeader = end - at < HEADER_BYTES && file.hasText(at, '\xff');
    const mayHideFrames = awaited !== 0 && (awaited !== undefined || end - at > MAX_JUNK_BYTES);
    if (isCutHeader || mayHideFrames || findFrame(file, at, end)) rejectDamaged(`its frames break off at byte ${at}`);
    if (awaited !== 0) warnOfLoss(pass, `its last ${end - at} bytes are in no MP3 frame, and were not read`);
  } else if (awaited === undefined && end - at > MAX_JUNK_BYTES) {
    warnOfLoss(pass, `its last ${end - at} bytes are zeros`);
  }
  checkCount();
}
