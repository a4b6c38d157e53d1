import { refuseInput } from '../../config/check.js';
import { type AudioFile, rejectDamaged } from './audio-file.js';
import { endOfAudio, startOfAudio } from './tags.js';

/** Taggers leave padding at both ends, and a recorded stream starts in the middle of a frame. */
const MAX_JUNK_BYTES = 2 ** 13;

const MPEG1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_RATES = [44_100, 48_000, 32_000];
/** By the version field: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_DIVISORS = [4, 0, 2, 1];

export interface Mp3Frame {
  start: number;
  end: number;
  sampleRate: number;
  mono: boolean;
}

/** The Layer III frame whose header is at `start`, if there is one (ISO 11172-3, 2.4.1.3). */
function frameAt(file: AudioFile, start: number): Mp3Frame | undefined {
  const [sync, kind = 0, rates = 0, mode = 0] = file.read(start, 4);
  if (sync !== 0xff || (kind & 0xe6) !== 0xe2) return undefined;
  const divisor = RATE_DIVISORS[(kind >> 3) & 3];
  const kilobits = (divisor === 1 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[rates >> 4];
  const fullRate = MPEG1_RATES[(rates >> 2) & 3];
  if (!divisor || !kilobits || !fullRate) return undefined;
  const sampleRate = fullRate / divisor;
  const samples = divisor === 1 ? 1152 : 576;
  const padding = (rates >> 1) & 1;
  const bytes = Math.floor((samples * kilobits * 1000) / (8 * sampleRate)) + padding;
  return { start, end: start + bytes, sampleRate, mono: mode >> 6 === 3 };
}

/** The first frame near `start` that another one follows, which junk is unlikely to imitate. */
function findFrame(file: AudioFile, start: number, end: number): Mp3Frame | undefined {
  for (let at = start; at < Math.min(end, start + MAX_JUNK_BYTES); at++) {
    const frame = frameAt(file, at);
    if (frame && (frame.end === end || frameAt(file, frame.end)?.sampleRate === frame.sampleRate)) return frame;
  }
  return undefined;
}

/** The number of frames after the first, where the encoder left it in a Xing header; otherwise 0. */
function promisedFrames(file: AudioFile, first: Mp3Frame): number {
  const head = file.read(first.start, 52);
  const at = head.toString('latin1').search(/(Xing|Info)\0\0\0.{5}/s);
  return at >= 0 && head[at + 7]! & 1 ? head.readUInt32BE(at + 8) : 0;
}

/** Every frame of a whole file. The decoder itself skips damage, and stops at a cut, without a word. */
export function* checkedFrames(file: AudioFile, start: number): Generator<Mp3Frame> {
  const end = endOfAudio(file);
  const first = findFrame(file, start, end);
  if (!first)
    refuseInput('The file is damaged or cut short, or is not MP3: it has no frames. Convert it to WAV or FLAC.');

  let count = 0;
  let at = first.start;
  for (let frame: Mp3Frame | undefined = first; frame; frame = frameAt(file, startOfAudio(file, at))) {
    if (frame.end > end) rejectDamaged('its last MP3 frame is incomplete');
    yield frame;
    count++;
    at = frame.end;
  }

  const promised = promisedFrames(file, first);
  if (count - 1 < promised) rejectDamaged(`it holds ${count - 1} of ${promised} MP3 frames`);
  const unexplained = end - at > MAX_JUNK_BYTES && count - 1 !== promised;
  if (unexplained || findFrame(file, at, end)) rejectDamaged(`its frames break off at byte ${at}`);
}
