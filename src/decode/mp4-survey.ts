// The boxes of MP4 and QuickTime (ISO 14496-12).
import { type ByteSource, bigEndian, charactersOf } from './bytes.js';
import type { Survey, TrackFacts } from './survey.js';
import { isTrailer } from './tags.js';

const HEADER_BYTES = 8;
const LARGE_HEADER_BYTES = 16;
/** Special values of a box's size. */
const TO_END_OF_FILE = 0;
const LARGE = 1;
/** Enough of an edit list to tell one edit from several. */
const MAX_EDITS = 16;

interface Mp4Box {
  type: string;
  /** Of its content. */
  start: number;
  end: number;
}

async function boxAt(file: ByteSource, at: number): Promise<Mp4Box | undefined> {
  const header = await file.read(at, LARGE_HEADER_BYTES);
  const type = charactersOf(header, 4, HEADER_BYTES);
  if (!/^[ -~\xa9]{4}$/.test(type)) return undefined;
  const size = bigEndian(header, 0, 4);
  if (size === LARGE && header.length < LARGE_HEADER_BYTES) return undefined;
  const start = at + (size === LARGE ? LARGE_HEADER_BYTES : HEADER_BYTES);
  const statedEnd = at + (size === LARGE ? bigEndian(header, HEADER_BYTES, 8) : size);
  const end = size === TO_END_OF_FILE ? file.size : statedEnd;
  return end >= start ? { type, start, end } : undefined;
}

async function childrenOf(file: ByteSource, parent: Mp4Box | undefined, type: string): Promise<Mp4Box[]> {
  const children: Mp4Box[] = [];
  if (!parent) return children;
  for (let box = await boxAt(file, parent.start); box && box.end <= parent.end; box = await boxAt(file, box.end)) {
    if (box.type === type) children.push(box);
  }
  return children;
}

/** The content of the first box on a path such as 'edts/elst', or nothing. */
async function contentAt(file: ByteSource, parent: Mp4Box | undefined, path: string): Promise<Uint8Array> {
  let box = parent;
  for (const type of path.split('/')) [box] = await childrenOf(file, box, type);
  return box ? file.read(box.start, box.end - box.start) : new Uint8Array(0);
}

/** Dates and lengths are wider in version 1 of a box. */
const wideFieldBytes = (content: Uint8Array): number => (content[0] === 1 ? 8 : 4);

/** The timescale of an "mvhd" or "mdhd" box, or the track's number in a "tkhd" box. Each follows a version and two dates. */
function fieldAfterDates(content: Uint8Array): number {
  return bigEndian(content, 4 + 2 * wideFieldBytes(content), 4);
}

/** The lengths of the edits that play something, in ticks of the movie's timescale. */
function editLengths(list: Uint8Array): number[] {
  const fieldBytes = wideFieldBytes(list);
  // After the version and the count, each entry has a length, a start and a speed.
  const entryBytes = 2 * fieldBytes + 4;
  const entries = list.subarray(8, 8 + MAX_EDITS * entryBytes);
  const lengths: number[] = [];
  for (let at = 0; at + entryBytes <= entries.length; at += entryBytes) {
    const isPause = bigEndian(entries, at + fieldBytes, 4) === 0xffff_ffff;
    if (!isPause) lengths.push(bigEndian(entries, at, fieldBytes));
  }
  return lengths;
}

/** The totals of an "stts" box, whose entries are a count of packets and the ticks of each. */
function sumTimes(table: Uint8Array): { packets: number; ticks: number } {
  const end = Math.min(table.length, 8 + 8 * bigEndian(table, 4, 4));
  const total = { packets: 0, ticks: 0 };
  for (let at = 8; at + 8 <= end; at += 8) {
    total.packets += bigEndian(table, at, 4);
    total.ticks += bigEndian(table, at, 4) * bigEndian(table, at + 4, 4);
  }
  return total;
}

/** Some writers leave room, or sign their name, at the start of "mdat". */
async function bytesBeforeSamples(file: ByteSource, track: Mp4Box, boxes: Mp4Box[]): Promise<number> {
  const narrow = await contentAt(file, track, 'mdia/minf/stbl/stco');
  const wide = await contentAt(file, track, 'mdia/minf/stbl/co64');
  const firstChunkAt = bigEndian(narrow, 8, 4) || bigEndian(wide, 8, 8);
  const media = boxes.find(({ type, start, end }) => type === 'mdat' && start <= firstChunkAt && firstChunkAt < end);
  return media ? firstChunkAt - media.start : 0;
}

/** Apple's encoders state their delay and the sound's length in a tag, as hexadecimal counts of samples. */
function findGaplessTag(userData: Uint8Array): { delay: number; samples: number } | undefined {
  const pattern = /iTunSMPB.{16} [\da-f]{8} ([\da-f]{8}) [\da-f]{8} ([\da-f]{16})/is;
  const [, delay, samples] = pattern.exec(charactersOf(userData))?.map((digits) => Number.parseInt(digits, 16)) ?? [];
  return delay && samples ? { delay, samples } : undefined;
}

/** The damage, if any, in a file whose top-level boxes are these. */
async function findDamage(file: ByteSource, boxes: Mp4Box[]): Promise<string | undefined> {
  const last = boxes.at(-1);
  const types = boxes.map(({ type }) => type);
  if (last && last.end > file.size) return `its "${last.type}" box is incomplete`;
  if (!types.includes('moov')) return 'it has no "moov" box, the index that a recorder writes last';
  const isFragmented = types.includes('moof');
  if (types.lastIndexOf('moof') > types.lastIndexOf('mdat')) return 'its last fragment has no samples';
  if (!types.includes('mdat')) return 'it has no "mdat" box';
  if (types.lastIndexOf('moov') !== types.indexOf('moov')) return 'a second recording follows the first';
  return isFragmented && !(await isTrailer(file, last!.end)) ? `its boxes break off at byte ${last!.end}` : undefined;
}

export async function surveyMp4(file: ByteSource): Promise<Survey> {
  const boxes: Mp4Box[] = [];
  for (let box = await boxAt(file, 0); box; box = await boxAt(file, box.end)) boxes.push(box);
  const movie = boxes.find(({ type }) => type === 'moov');
  const trackBoxes = await childrenOf(file, movie, 'trak');
  const isFragmented = (await childrenOf(file, movie, 'mvex')).length > 0;
  const tickSeconds = 1 / fieldAfterDates(await contentAt(file, movie, 'mvhd'));
  const mediaBytes = boxes.reduce((sum, { type, start, end }) => sum + (type === 'mdat' ? end - start : 0), 0);
  const gapless = findGaplessTag(await contentAt(file, movie, 'udta'));

  const tracks = new Map<number, TrackFacts>();
  for (const track of trackBoxes) {
    // A fragmented file's edits are written before its length is known.
    const edits = editLengths(await contentAt(file, track, 'edts/elst')).map((ticks) => ({
      seconds: isFragmented || ticks === 0 ? Number.POSITIVE_INFINITY : ticks * tickSeconds,
      tickSeconds,
    }));
    const facts: TrackFacts = { edits };
    if (trackBoxes.length === 1) facts.bytes = mediaBytes - (await bytesBeforeSamples(file, track, boxes));
    if (!isFragmented) {
      const timescale = fieldAfterDates(await contentAt(file, track, 'mdia/mdhd'));
      const { packets, ticks } = sumTimes(await contentAt(file, track, 'mdia/minf/stbl/stts'));
      facts.timedPackets = packets;
      facts.seconds = ticks / timescale;
      if (gapless && edits.length <= 1) facts.gapless = { delay: gapless.delay, seconds: gapless.samples / timescale };
    }
    tracks.set(fieldAfterDates(await contentAt(file, track, 'tkhd')), facts);
  }
  // After a plain file's index and samples, stray bytes may be a tool's addition, or a sign that the samples have moved.
  const end = boxes.at(-1)?.end ?? 0;
  const hasStrays = !isFragmented && !(await isTrailer(file, end));
  const loss = hasStrays ? `its last ${file.size - end} bytes are in no box` : undefined;
  return { tracks, loss, damage: await findDamage(file, boxes) };
}
