import type { FeatureInfo } from '../../plan/layout.js';
import type { Context, PixelBox } from '../canvas/context.js';
import { type Axis, createAxis, mapRows, type PixelRow, strongest } from '../scales/axis.js';
import type { Palette } from '../scales/color-map.js';
import { Levels } from '../scales/levels.js';
import type { Range } from '../scales/range.js';
import type { ColumnHistory, HistoryColumn } from './history.js';
import type { SpectrogramOptions } from './options.js';
import { Raster } from './raster.js';
import type { Scene } from './timeline.js';

/** What one pixel shows. Of several values that share it, the largest. */
export interface Reading {
  /** The frame's `time`, in seconds. */
  time: number;
  /** The value's place in the frame. */
  index: number;
  /** The centre of its band in Hz, if the feature lies along frequency. */
  frequency: number | undefined;
  /** As the frame held it, even where it is drawn in dB. */
  value: number;
}

/** A scene as pixels, at one size and with one set of options. When any of them changes, a new one is made. */
export class Picture {
  /** In device pixels. */
  readonly box: PixelBox;
  readonly history: ColumnHistory;
  readonly axis: Axis;
  readonly levels: Levels;
  readonly palette: Palette;
  /** The seconds that label the left and right edges: before the newest frame if live, otherwise in the clip. */
  readonly labelledSpan: Range;
  readonly #isLive: boolean;
  /** The time at which pixel column 0 starts. */
  readonly #origin: number;
  readonly #pixelsPerSecond: number;
  readonly #raster: Raster;
  readonly #rows = new Map<FeatureInfo, PixelRow[]>();
  readonly #columnLevels: Float32Array;

  constructor({ history, timeRange, levelRange }: Scene, options: SpectrogramOptions, box: PixelBox, palette: Palette) {
    const { bands, seconds, columns } = history;
    this.box = box;
    this.history = history;
    this.axis = createAxis(bands, options);
    this.levels = new Levels({ ...options, range: levelRange ?? options.range }, bands, seconds);
    this.palette = palette;
    this.labelledSpan = timeRange ?? [-seconds, 0];
    this.#isLive = !timeRange;
    this.#origin = timeRange?.[0] ?? 0;
    this.#pixelsPerSecond = box.width / seconds;
    this.#columnLevels = new Float32Array(box.height);
    const liveHead = columns[0] ? this.#pixelAt(columns[0].start) : 0;
    this.#raster = new Raster(box.width, box.height, this.#isLive ? liveHead : box.width);
    for (const column of columns) this.add(column);
  }

  /** The device pixel of the canvas, with its fraction, at which a time lies. */
  xAt(time: number): number {
    return this.box.left + (time - this.#origin) * this.#pixelsPerSecond - this.#raster.tail;
  }

  /** The inverse of `xAt`. */
  timeAt(x: number): number {
    return this.#origin + (x - this.box.left + this.#raster.tail) / this.#pixelsPerSecond;
  }

  /** Takes the history's newest column, which is new or has grown. */
  add(column: HistoryColumn): void {
    const { values, bands } = column;
    const rows = this.#rowsOf(bands);
    for (let y = 0; y < rows.length; y++) {
      const row = rows[y]!;
      this.#columnLevels[y] = row.first < row.end ? this.levels.of(values[strongest(values, row)]!) : Number.NaN;
    }
    // A clip's last frame on show may reach past the edge, and must not scroll the picture.
    const end = this.#isLive ? this.#endPixel(column) : Math.min(this.box.width, this.#endPixel(column));
    this.#raster.paint(this.#pixelAt(column.start), end, this.#columnLevels, column.followsGap);
    // An older config may have had another scale, so the colours are those that suit the present one.
    if (bands === this.history.bands) this.levels.measure(column.start, values);
  }

  /** `drawBackground` is called first, unless the picture would hide it all. */
  draw(target: Context, drawBackground: () => void): void {
    this.#raster.color(this.palette.colors, this.levels.range);
    if (!this.#raster.isOpaque) drawBackground();
    this.#raster.draw(target, this.box.left, this.box.top);
  }

  /** At a device pixel of the canvas. */
  read(canvasX: number, canvasY: number): Reading | undefined {
    const { left, top, width, height } = this.box;
    const offset = Math.floor(canvasX - left);
    const x = this.#raster.tail + offset;
    const y = Math.floor(canvasY - top);
    const isInside = offset >= 0 && offset < width && y >= 0 && y < height;
    if (!isInside || this.#raster.isEmpty(x, y)) return undefined;
    const { columns } = this.history;
    let best: Reading | undefined;
    for (let at = this.#firstColumnAt(x); at < columns.length && this.#pixelAt(columns[at]!.start) <= x; at++) {
      const { time, values, bands } = columns[at]!;
      const index = strongest(values, this.#rowsOf(bands)[y]!);
      const value = values[index]!;
      if (!best || value > best.value) best = { time, index, frequency: bands.frequencies?.[index], value };
    }
    return best;
  }

  /** In the terms of the axes and the colour bar. */
  describe({ time, index, frequency, value }: Reading): string {
    const seconds = this.#isLive ? time - this.history.columns.at(-1)!.time : time;
    const when = `${seconds.toFixed(2).replace('-', '−')} s`;
    return [when, this.axis.describe(frequency ?? index), this.levels.describe(value)].join('  ·  ');
  }

  #rowsOf(bands: FeatureInfo): PixelRow[] {
    if (!this.#rows.has(bands)) this.#rows.set(bands, mapRows(this.axis, bands, this.box.height));
    return this.#rows.get(bands)!;
  }

  /** The number of the raster's column that holds a time. */
  #pixelAt(time: number): number {
    // The nudge keeps a time that falls on a pixel's edge from being rounded into the pixel before.
    return Math.floor((time - this.#origin) * this.#pixelsPerSecond + 1e-6);
  }

  /** One past the pixel columns that a column of the history covers, of which there is at least one. */
  #endPixel({ start, end }: HistoryColumn): number {
    return Math.max(this.#pixelAt(start) + 1, this.#pixelAt(end));
  }

  #firstColumnAt(x: number): number {
    const { columns } = this.history;
    let low = 0;
    let high = columns.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#endPixel(columns[middle]!) > x) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
