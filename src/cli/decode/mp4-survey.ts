// The boxes of MP4 and QuickTime (ISO 14496-12).
import type { AudioFile } from './audio-file.js';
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

function boxAt(file: AudioFile, at: number): Mp4Box | undefined {
  const header = file.read(at, LARGE_HEADER_BYTES);
  const type = header.toString('latin1', 4, HEADER_BYTES);
  if (!/^[ -~\xa9]{4}$/.test(type)) return undefined;
  const size = header.readUInt32BE(0);
  if (size === LARGE && header.length < LARGE_HEADER_BYTES) return undefined;
  const start = at + (size === LARGE ? LARGE_HEADER_BYTES : HEADER_BYTES);
  const statedEnd = at + (size === LARGE ? Number(header.readBigUInt64BE(HEADER_BYTES)) : size);
  const end = size === TO_END_OF_FILE ? file.size : statedEnd;
  return end >= start ? { type, start, end } : undefined;
}

function childrenOf(file: AudioFile, parent: Mp4Box | undefined, type: string): Mp4Box[] {
  const children: Mp4Box[] = [];
  if (!parent) return children;
  for (let box = boxAt(file, parent.start); box && box.end <= parent.end; box = boxAt(file, box.end)) {
    if (box.type === type) children.push(box);
  }
  return children;
}

/** The timescale of an "mvhd" box, or the track's number in a "tkhd" box. Either follows a version and two dates. */
function fieldAfterDates(file: AudioFile, box: Mp4Box | undefined): number {
  if (!box) return 0;
  const dateBytes = file.read(box.start, 1)[0] === 1 ? 8 : 4;
  const field = file.read(box.start + 4 + 2 * dateBytes, 4);
  return field.length === 4 ? field.readUInt32BE(0) : 0;
}

/** The lengths of the edits that play something, in ticks of the movie's timescale. */
function editLengths(file: AudioFile, track: Mp4Box): number[] {
  const [list] = childrenOf(file, childrenOf(file, track, 'edts')[0], 'elst');
  if (!list) return [];
  const fieldBytes = file.read(list.start, 1)[0] === 1 ? 8 : 4;
  // After the version and the count, each entry has a length, a start and a speed.
  const entryBytes = 2 * fieldBytes + 4;
  const entries = file.read(list.start + 8, Math.min(list.end - list.start - 8, MAX_EDITS * entryBytes));
  const lengths: number[] = [];
  for (let at = 0; at + entryBytes <= entries.length; at += entryBytes) {
    const isPause = entries.readInt32BE(at + fieldBytes) === -1;
    if (!isPause) lengths.push(fieldBytes === 8 ? Number(entries.readBigUInt64BE(at)) : entries.readUInt32BE(at));
  }
  return lengths;
}

/** The damage, if any, in a file whose top-level boxes are these. */
function findDamage(file: AudioFile, boxes: Mp4Box[]): string | undefined {
  const last = boxes.at(-1);
  const types = boxes.map(({ type }) => type);
  if (last && last.end > file.size) return `its "${last.type}" box is incomplete`;
  if (!types.includes('moov')) return 'it has no "moov" box, the index that a recorder writes last';
  const isFragmented = types.includes('moof');
  if (types.some((type, at) => type === 'moof' && !types.includes('mdat', at)))
    return 'its last fragment has no samples';
  if (!types.includes('mdat')) return 'it has no "mdat" box';
  if (types.lastIndexOf('moov') !== types.indexOf('moov')) return 'a second recording follows the first';
  return isFragmented && !isTrailer(file, last!.end) ? `its boxes break off at byte ${last!.end}` : undefined;
}

export function surveyMp4(file: AudioFile): Survey {
  const boxes: Mp4Box[] = [];
  for (let box = boxAt(file, 0); box; box = boxAt(file, box.end)) boxes.push(box);
  const movie = boxes.find(({ type }) => type === 'moov');
  const trackBoxes = childrenOf(file, movie, 'trak');
  const isFragmented = childrenOf(file, movie, 'mvex').length > 0;
  const tickSeconds = 1 / fieldAfterDates(file, childrenOf(file, movie, 'mvhd')[0]);
  const mediaBytes = boxes.reduce((sum, { type, start, end }) => sum + (type === 'mdat' ? end - start : 0), 0);

  const tracks = new Map<number, TrackFacts>();
  for (const track of trackBoxes) {
    // A fragmented file's edits are written before its length is known.
    const edits = editLengths(file, track).map((ticks) => ({
      seconds: isFragmented || ticks === 0 ? Number.POSITIVE_INFINITY : ticks * tickSeconds,
      tickSeconds,
    }));
    const bytes = isFragmented && trackBoxes.length === 1 ? mediaBytes : undefined;
    tracks.set(fieldAfterDates(file, childrenOf(file, track, 'tkhd')[0]), { edits, bytes });
  }
  // After a plain file's index and samples, stray bytes may be a tool's addition, or a sign that the samples have moved.
  const end = boxes.at(-1)?.end ?? 0;
  const hasStrays = !isFragmented && !isTrailer(file, end);
  const loss = hasStrays ? `its last ${file.size - end} bytes are in no box` : undefined;
  return { tracks, loss, damage: findDamage(file, boxes) };
}
