import type { ClipSource } from '../common/view-source.js';
import type { Range } from '../scales/range.js';
import { toKey } from '../scales/ticks.js';
import { ColumnHistory, type HistoryColumn } from './history.js';
import type { Survey } from './survey.js';
import { PIXEL_NUDGE } from './time-scale.js';
import type { Gauge, Scene } from './timeline.js';

/** To allocate each column by itself would take a tenth of a picture's time. */
const COLUMNS_PER_ALLOCATION = 256;

/** A part of a clip, with the frames, or blocks of them, that start in one pixel merged into one column. */
export class ClipScene implements Scene {
  readonly history: ColumnHistory;
  readonly timeRange: Range;
  readonly gauge: Gauge;
  readonly #clip: Partial<ClipSource>;
  readonly #survey: Survey;
  readonly #firstTime: number;
  /** Where frame 0 is drawn from, in seconds. */
  readonly #firstStart: number;
  readonly #hopDuration: number;
  readonly #secondsPerPixel: number;
  /** Columns start at multiples of this many frames. Whole blocks are much the quickest to read. */
  readonly #grain: number;
  /** One past the last frame on show. */
  readonly #endFrame: number;
  /** The frames of the newest column. */
  #newest: { first: number; end: number };
  /** Memory for the next columns. */
  #spare = new Float32Array(0);

  constructor(clip: ClipSource, survey: Survey, timeRange: Range, pixels: number) {
    const { info, times } = clip;
    const { track } = survey;
    const [from, to] = timeRange;
    const bands = info.features[track.feature];
    this.history = new ColumnHistory(bands, to - from, track.scalars, track.merge);
    this.timeRange = timeRange;
    this.gauge = survey.gauge;
    this.#clip = clip;
    this.#survey = survey;
    this.#hopDuration = info.hopDuration;
    this.#firstTime = times[0] ?? 0;
    this.#firstStart = this.#firstTime - track.lagOf(bands) - info.hopDuration / 2;
    this.#secondsPerPixel = (to - from) / pixels;
    const isBlockWithinPixel = survey.blockFrames * info.hopDuration <= this.#secondsPerPixel;
    const grain = isBlockWithinPixel ? survey.blockFrames : 1;
    this.#grain = grain;
    // With half a frame more at each side, a curve runs on to the edges.
    const first = Math.max(0, grain * Math.floor((this.#frameAt(from) - 0.5) / grain));
    this.#endFrame = Math.ceil(this.#frameAt(to) + 0.5);
    this.#newest = { first, end: first };
  }

  get key(): number {
    return toKey(this.#clip.key?.data?.[this.#newest.end - 1]);
  }

  /** Takes in the frames that the survey has gained. Returns the columns that are new or have grown. */
  extend(): HistoryColumn[] {
    const { columns } = this.history;
    const endFrame = Math.min(this.#endFrame, this.#survey.frames);
    if (this.#newest.end >= endFrame) return [];
    // The newest column may have been cut short.
    columns.pop();
    const kept = columns.length;
    for (let { first } = this.#newest; first < endFrame; first = this.#newest.end) {
      const end = Math.min(endFrame, this.#firstFrameOfNextPixel(first));
      this.#newest = { first, end };
      columns.push(this.#readColumn(first, end));
    }
    return columns.slice(kept);
  }

  /** With its fraction. */
  #frameAt(time: number): number {
    return (time - this.#firstStart) / this.#hopDuration;
  }

  #startOf(frame: number): number {
    return this.#firstStart + frame * this.#hopDuration;
  }

  #firstFrameOfNextPixel(frame: number): number {
    const [from] = this.timeRange;
    const pixel = Math.floor((this.#startOf(frame) - from) / this.#secondsPerPixel + PIXEL_NUDGE);
    const nextPixelTime = from + (pixel + 1 - PIXEL_NUDGE) * this.#secondsPerPixel;
    const grain = this.#grain;
    return Math.max(frame + grain, grain * Math.ceil(this.#frameAt(nextPixelTime) / grain));
  }

  #allocate(length: number): Float32Array {
    if (this.#spare.length < length) this.#spare = new Float32Array(COLUMNS_PER_ALLOCATION * length);
    const values = this.#spare.subarray(0, length);
    this.#spare = this.#spare.subarray(length);
    return values;
  }

  #readColumn(first: number, end: number): HistoryColumn {
    const { vector, scalars } = this.#survey;
    const numbers = new Float32Array(scalars.length);
    for (let at = 0; at < scalars.length; at++) scalars[at]!.read(first, end, numbers.subarray(at, at + 1));
    return {
      time: this.#firstTime + first * this.#hopDuration,
      start: this.#startOf(first),
      end: this.#startOf(end),
      values: vector.read(first, end, this.#allocate(vector.width)),
      scalars: numbers,
      bands: this.history.bands,
      followsGap: false,
    };
  }
}
