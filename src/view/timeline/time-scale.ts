import type { PixelBox } from '../canvas/context.js';
import type { Range } from '../scales/range.js';
import { describeTime } from '../scales/time-labels.js';
import type { ColumnHistory, HistoryColumn } from './history.js';
import type { Scene } from './timeline.js';

/** Keeps a time that falls on a pixel's edge from being rounded into the pixel before. */
export const PIXEL_NUDGE = 1e-6;

/**
 * Where a scene's times lie on a plot. Pixel columns are numbered along the timeline without end. A clip shows those
 * from 0, and a live picture the newest.
 */
export class TimeScale {
  /** The plot, in device pixels. */
  readonly box: PixelBox;
  readonly history: ColumnHistory;
  /** The seconds that label the left and right edges: before the newest frame if live, otherwise in the clip. */
  readonly labelledSpan: Range;
  readonly pixelsPerSecond: number;
  readonly #isLive: boolean;
  /** The time at which pixel column 0 starts. */
  readonly #origin: number;
  #head: number;

  constructor({ history, timeRange }: Scene, box: PixelBox) {
    const { seconds, columns } = history;
    this.box = box;
    this.history = history;
    this.labelledSpan = timeRange ?? [-seconds, 0];
    this.pixelsPerSecond = box.width / seconds;
    this.#isLive = !timeRange;
    this.#origin = timeRange?.[0] ?? 0;
    const liveHead = columns[0] ? this.pixelAt(columns[0].start) : 0;
    this.#head = this.#isLive ? liveHead : box.width;
  }

  /** One past the pixel column at the right edge. */
  get head(): number {
    return this.#head;
  }

  /** The pixel column at the left edge. */
  get tail(): number {
    return this.#head - this.box.width;
  }

  /** Scrolls a live picture to show this column. */
  reach(column: HistoryColumn): void {
    if (this.#isLive) this.#head = Math.max(this.#head, this.endPixel(column));
  }

  /** The device pixel of the canvas, with its fraction, at which a time lies. */
  xAt(time: number): number {
    return this.box.left + (time - this.#origin) * this.pixelsPerSecond - this.tail;
  }

  /** The inverse of `xAt`. */
  timeAt(x: number): number {
    return this.#origin + (x - this.box.left + this.tail) / this.pixelsPerSecond;
  }

  /** The pixel column that holds a time. */
  pixelAt(time: number): number {
    return Math.floor((time - this.#origin) * this.pixelsPerSecond + PIXEL_NUDGE);
  }

  /** One past the pixel columns that a column of the history covers, of which there is at least one. */
  endPixel({ start, end }: HistoryColumn): number {
    return Math.max(this.pixelAt(start) + 1, this.pixelAt(end));
  }

  /** The pixel column under a device pixel of the canvas, if that is in the plot. */
  pixelUnder(x: number, y: number): number | undefined {
    const { left, top, width, height } = this.box;
    const isInside = x >= left && x < left + width && y >= top && y < top + height;
    return isInside ? this.tail + Math.floor(x - left) : undefined;
  }

  /** The columns of the history that cover a pixel column. */
  columnsAt(pixel: number): HistoryColumn[] {
    const { columns } = this.history;
    let first = 0;
    let high = columns.length;
    while (first < high) {
      const middle = (first + high) >> 1;
      if (this.endPixel(columns[middle]!) > pixel) high = middle;
      else first = middle + 1;
    }
    let end = first;
    while (end < columns.length && this.pixelAt(columns[end]!.start) <= pixel) end++;
    return columns.slice(first, end);
  }

  /** A frame's time in the terms of the axis. */
  describe(time: number): string {
    return describeTime(this.#isLive ? time - this.history.columns.at(-1)!.time : time);
  }
}
