// The elements of WebM and Matroska (RFC 8794 and RFC 9559).
import { type ByteSource, bigEndian, viewOf } from './bytes.js';
import type { Survey, TrackFacts } from './survey.js';
import { isTrailer } from './tags.js';

const ID = {
  header: 0x1a45dfa3,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  duration: 0x4489,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  codecDelay: 0x56aa,
  cluster: 0x1f43b675,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  discardPadding: 0x75a2,
};

/** All else that a segment or a cluster may hold. */
const SKIPPED_IDS = new Set([
  ...[0xec, 0xbf], // Void, CRC-32
  ...[0x114d9b74, 0x1c53bb6b], // SeekHead, Cues
  ...[0x1941a469, 0x1043a770, 0x1254c367], // Attachments, Chapters, Tags
  ...[0xe7, 0x5854, 0xa7, 0xab], // A cluster's Timestamp, SilentTracks, Position, PrevSize
]);

const LACING_FLAGS = 0x06;
const DEFAULT_TICK_NANOSECONDS = 1e6;

interface Element {
  id: number;
  /** Of its content. */
  start: number;
  /** `undefined` where a live recorder could not know it. */
  end: number | undefined;
}

/** A number of 1 to 8 bytes, whose leading zeros tell how many. All ones stand for "unknown". */
function readVariable(
  bytes: Uint8Array,
  start: number,
): { value: number; length: number; isUnknown: boolean } | undefined {
  const first = bytes[start];
  const length = first ? Math.clz32(first) - 23 : undefined;
  if (!first || !length || start + length > bytes.length) return undefined;
  let value = first & (0xff >> length);
  let isUnknown = value === 0xff >> length;
  for (let at = start + 1; at < start + length; at++) {
    value = value * 256 + bytes[at]!;
    isUnknown &&= bytes[at] === 0xff;
  }
  return { value, length, isUnknown };
}

async function elementAt(file: ByteSource, at: number): Promise<Element | undefined> {
  const header = await file.read(at, 12);
  const idLength = readVariable(header, 0)?.length;
  const size = idLength && idLength <= 4 && readVariable(header, idLength);
  if (!size) return undefined;
  const start = at + idLength + size.length;
  return { id: bigEndian(header, 0, idLength), start, end: size.isUnknown ? undefined : start + size.value };
}

async function childrenOf(file: ByteSource, { start, end = start }: Element): Promise<Element[]> {
  const children: Element[] = [];
  for (let at = start; at < end; ) {
    const child = await elementAt(file, at);
    if (child?.end === undefined || child.end > end) break;
    children.push(child);
    at = child.end;
  }
  return children;
}

/** An element that holds a whole number, which for those read here has a sign or is small. */
async function integerIn(file: ByteSource, { start, end = start }: Element, signed: boolean): Promise<number> {
  const bytes = await file.read(start, Math.min(end - start, 8));
  const value = bytes.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n);
  return Number(signed ? BigInt.asIntN(8 * bytes.length, value) : value);
}

/** The length of the longest track. A live recorder states none. */
async function statedSeconds(file: ByteSource, info: Element): Promise<number | undefined> {
  const fields = await childrenOf(file, info);
  const duration = fields.find(({ id }) => id === ID.duration);
  if (!duration) return undefined;
  const scale = fields.find(({ id }) => id === ID.timestampScale);
  const tickNanoseconds = scale ? await integerIn(file, scale, false) : DEFAULT_TICK_NANOSECONDS;
  const float = viewOf(await file.read(duration.start, duration.end! - duration.start));
  if (float.byteLength !== 4 && float.byteLength !== 8) return undefined;
  const ticks = float.byteLength === 4 ? float.getFloat32(0) : float.getFloat64(0);
  return (ticks * tickNanoseconds) / 1e9;
}

type WebmTracks = Map<number, TrackFacts & Required<Pick<TrackFacts, 'packets' | 'padding'>>>;

async function addTracks(file: ByteSource, list: Element, tracks: WebmTracks): Promise<void> {
  for (const entry of await childrenOf(file, list)) {
    if (entry.id !== ID.trackEntry) continue;
    const fields = await childrenOf(file, entry);
    const numberField = fields.find(({ id }) => id === ID.trackNumber);
    const number = numberField && (await integerIn(file, numberField, false));
    if (!number || tracks.has(number)) continue;
    const delayField = fields.find(({ id }) => id === ID.codecDelay);
    const delaySeconds = delayField && (await integerIn(file, delayField, false)) / 1e9;
    tracks.set(number, { packets: 0, padding: new Map(), delaySeconds });
  }
}

/** Counts the packets of a SimpleBlock or a BlockGroup. Returns false if it belongs to no track. */
async function addBlock(file: ByteSource, element: Element, tracks: WebmTracks): Promise<boolean> {
  const parts = element.id === ID.blockGroup ? await childrenOf(file, element) : [];
  const block = element.id === ID.simpleBlock ? element : parts.find(({ id }) => id === ID.block);
  if (!block) return false;
  const header = await file.read(block.start, 12);
  const trackNumber = readVariable(header, 0);
  const track = trackNumber && tracks.get(trackNumber.value);
  if (!track) return false;

  // Two bytes of time lie between the track's number and the flags.
  const [flags = 0, extraPackets = 0] = header.subarray(trackNumber.length + 2);
  track.packets += flags & LACING_FLAGS ? 1 + extraPackets : 1;
  const padding = parts.find(({ id }) => id === ID.discardPadding);
  if (padding) track.padding.set(track.packets - 1, (await integerIn(file, padding, true)) / 1e9);
  return true;
}

export async function surveyWebm(file: ByteSource): Promise<Survey> {
  const tracks: WebmTracks = new Map();
  const damaged = (damage: string): Survey => ({ tracks, damage });
  /** How far the segment and its clusters say that they reach. */
  let statedEnd = 0;
  let segmentEnd: number | undefined;
  let seconds: number | undefined;
  // The children of segments and clusters are walked in one run, because a live recorder states the size of neither.
  for (let at = 0; at < file.size; ) {
    const element = await elementAt(file, at);
    if (element?.id === ID.header && at > 0) return damaged(`a second recording starts at byte ${at}`);
    if (element?.id === ID.segment || element?.id === ID.cluster) {
      if (element.id === ID.segment) segmentEnd = element.end;
      statedEnd = Math.max(statedEnd, element.end ?? 0);
      at = element.start;
      continue;
    }
    const isBlock = element?.id === ID.simpleBlock || element?.id === ID.blockGroup;
    const isKnown =
      element && (isBlock || [ID.header, ID.info, ID.tracks].includes(element.id) || SKIPPED_IDS.has(element.id));
    if (!isKnown || element.end === undefined) {
      if (at === segmentEnd || (at >= statedEnd && (await isTrailer(file, at)))) return { tracks };
      return damaged(`its WebM elements break off at byte ${at}`);
    }
    if (element.end > file.size) return damaged('its last WebM element is incomplete');
    if (element.id === ID.info) seconds = await statedSeconds(file, element);
    if (element.id === ID.tracks) await addTracks(file, element, tracks);
    if (seconds && tracks.size === 1) for (const track of tracks.values()) track.endSeconds = seconds;
    if (isBlock && !(await addBlock(file, element, tracks)))
      return damaged(`the block at byte ${at} belongs to no track`);
    at = element.end;
  }
  if (statedEnd <= file.size) return { tracks };
  return { tracks, loss: `it has ${file.size} of the ${statedEnd} bytes that it states` };
}
