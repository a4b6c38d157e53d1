import type { FeatureInfo } from '../plan/layout.js';
import { AutoRange } from './auto-range.js';
import { type Axis, createAxis, mapRows, type Row } from './axis.js';
import { createPalette, type Palette } from './color-map.js';
import type { Column, History } from './history.js';
import { decibelsPerDecade, type Range, type SpectrogramOptions } from './options.js';
import { Raster } from './raster.js';
import { formatNumber } from './ticks.js';

/** What one pixel shows. Of several values that share it, the largest. */
export interface Reading {
  /** The frame's `time`. */
  time: number;
  /** The value's place in the frame. */
  index: number;
  /** The centre of its band in Hz, if the feature lies along frequency. */
  frequency: number | undefined;
  /** As the frame held it, even where it is drawn in dB. */
  value: number;
}

/** In device pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** How far under the peak an automatic range in dB reaches. */
const DYNAMIC_RANGE_DB = 80;
/** Where silence is drawn. */
const FLOOR_DB = -200;

/** A history as pixels, at one size and with one set of options. When either changes, a new one is made. */
export class Picture {
  readonly box: Box;
  readonly axis: Axis;
  readonly palette: Palette;
  /** Of the colour bar. */
  readonly unit: string;
  /** Seconds at the left and right edges: before the newest frame if live, otherwise in the clip. */
  readonly timeSpan: Range;
  readonly #history: History;
  readonly #options: SpectrogramOptions;
  readonly #live: boolean;
  /** The time at which pixel column 0 starts. */
  readonly #origin: number;
  readonly #decibels: number;
  readonly #raster: Raster;
  readonly #autoRange: AutoRange;
  readonly #rows = new Map<FeatureInfo, Row[]>();
  readonly #levels: Float32Array;

  constructor(history: History, options: SpectrogramOptions, box: Box, live: boolean) {
    const { bands, seconds, columns } = history;
    this.box = box;
    this.#history = history;
    this.#options = options;
    this.#live = live;
    this.#origin = live || !columns[0] ? 0 : columns[0].start;
    this.timeSpan = live ? [-seconds, 0] : [this.#origin, this.#origin + seconds];
    this.#decibels = decibelsPerDecade(options);
    this.unit = this.#decibels ? 'dB' : bands.unit;
    this.axis = createAxis(bands, options);
    this.palette = createPalette(options.colorMap ?? 'magma');
    this.#levels = new Float32Array(box.height);
    this.#autoRange = new AutoRange(seconds, this.unit === 'dB' ? DYNAMIC_RANGE_DB : Number.POSITIVE_INFINITY);
    this.#raster = new Raster(box.width, box.height, columns[0] ? this.#extent(columns[0])[0] : 0);
    for (const column of columns) this.add(column);
  }

  get range(): Range {
    const { range = 'auto' } = this.#options;
    return range === 'auto' ? this.#autoRange.range : range;
  }

  /** Takes the history's newest column, which is new or has grown. */
  add(column: Column): void {
    const { values, bands } = column;
    const rows = this.#rowsOf(bands);
    for (let y = 0; y < rows.length; y++) {
      const row = rows[y]!;
      this.#levels[y] = row.first < row.end ? this.#level(values[strongest(values, row)]!) : Number.NaN;
    }
    this.#raster.paint(...this.#extent(column), this.#levels, column.followsGap);
    // An older config may have had another scale, so the colours are those that suit the present one.
    if (bands === this.#history.bands) this.#measure(column);
  }

  draw(target: CanvasRenderingContext2D): void {
    this.#raster.draw(target, this.box.left, this.box.top, this.palette.colors, this.range);
  }

  /** At a device pixel of the canvas. */
  read(canvasX: number, canvasY: number): Reading | undefined {
    const { left, top, width, height } = this.box;
    const [offset, y] = [Math.floor(canvasX - left), Math.floor(canvasY - top)];
    const x = this.#raster.tail + offset;
    if (!(offset >= 0 && offset < width && y >= 0 && y < height) || this.#raster.isEmpty(x, y)) return undefined;
    const { columns } = this.#history;
    let best: Reading | undefined;
    for (let at = this.#firstColumnAt(x); at < columns.length && this.#extent(columns[at]!)[0] <= x; at++) {
      const { time, values, bands } = columns[at]!;
      const index = strongest(values, this.#rowsOf(bands)[y]!);
      const value = values[index]!;
      if (!best || value > best.value) best = { time, index, frequency: bands.frequencies?.[index], value };
    }
    return best;
  }

  /** In the terms of the axes and the colour bar. */
  describe({ time, index, frequency, value }: Reading): string {
    const seconds = this.#live ? time - this.#history.columns.at(-1)!.time : time;
    const level = `${formatNumber(this.#level(value))} ${this.unit}`.trim();
    return [`${seconds.toFixed(2).replace('-', '−')} s`, this.axis.describe(frequency ?? index), level].join('  ·  ');
  }

  #level(value: number): number {
    return this.#decibels ? Math.max(FLOOR_DB, this.#decibels * Math.log10(value)) : value;
  }

  #measure({ values, start }: Column): void {
    // c0, at one end or the other, is many times the size of the other coefficients.
    const margin = /mfcc/i.test(this.#options.feature) && values.length > 3 ? 1 : 0;
    let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let band = margin; band < values.length - margin; band++) {
      const value = values[band]!;
      if (!Number.isFinite(value)) continue;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
    if (min <= max) this.#autoRange.add(start - this.#origin, this.#level(min), this.#level(max));
  }

  #rowsOf(bands: FeatureInfo): Row[] {
    if (!this.#rows.has(bands)) this.#rows.set(bands, mapRows(this.axis, bands, this.box.height));
    return this.#rows.get(bands)!;
  }

  /** The pixel columns that a column of the history covers: at least one. */
  #extent({ start, end }: Column): [first: number, end: number] {
    const pixelsPerSecond = this.box.width / this.#history.seconds;
    // The nudge keeps a time that falls on a pixel's edge from being rounded into the pixel before.
    const pixelAt = (time: number): number => Math.floor((time - this.#origin) * pixelsPerSecond + 1e-6);
    return [pixelAt(start), Math.max(pixelAt(start) + 1, pixelAt(end))];
  }

  #firstColumnAt(x: number): number {
    const { columns } = this.#history;
    let [low, high] = [0, columns.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#extent(columns[middle]!)[1] > x) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

function strongest(values: Float32Array, { first, end }: Row): number {
  let best = first;
  for (let band = first + 1; band < end; band++) if (values[band]! > values[best]!) best = band;
  return best;
}
