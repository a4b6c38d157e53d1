import { type Context, createContext, type Size } from '../canvas/context.js';
import type { Range } from '../scales/range.js';

/** The bits of a pixel that hold its alpha, in this machine's byte order. */
const OPAQUE = new Int32Array(Uint8Array.of(0, 0, 0, 255).buffer)[0]!;

/**
 * A ring of pixel columns. They are numbered along the timeline without end, and the newest `width` are kept. Each
 * pixel keeps its level as well as its colour, so a new colour range needs no look at the history.
 */
export class Raster {
  readonly #width: number;
  readonly #height: number;
  /** Column after column, each from the top. NaN where there is nothing to show. */
  readonly #levels: Float32Array;
  readonly #context: Context;
  readonly #image: ImageData;
  readonly #pixels: Uint32Array;
  /** One past the newest column. */
  #head = 0;
  /** One past the newest column that was painted. The later ones are empty. */
  #paintedEnd = 0;
  /** Columns from this one on have changed since they were coloured. */
  #firstChanged = 0;
  /** The newest column through which anything shows. */
  #lastTranslucent = Number.NEGATIVE_INFINITY;
  #gap: number | undefined;
  #range: Range = [0, 0];

  constructor(width: number, height: number) {
    this.#width = width;
    this.#height = height;
    this.#levels = new Float32Array(width * height);
    this.#context = createContext(width, height);
    this.#image = new ImageData(width, height);
    this.#pixels = new Uint32Array(this.#image.data.buffer);
  }

  fits({ width, height }: Size): boolean {
    return width === this.#width && height === this.#height;
  }

  /** Starts afresh, with empty columns up to `head`. */
  clear(head: number): void {
    this.#levels.fill(Number.NaN);
    this.#head = head;
    this.#firstChanged = this.#paintedEnd = this.tail;
    this.#lastTranslucent = Number.NEGATIVE_INFINITY;
    this.#gap = undefined;
  }

  /** The number of the column at the left edge. */
  get tail(): number {
    return this.#head - this.#width;
  }

  /** Raises the columns from `first` up to `end` to `levels`, and scrolls to show them. */
  paint(first: number, end: number, levels: Float32Array, followsGap: boolean): void {
    const oldHead = this.#head;
    this.#head = Math.max(oldHead, end);
    for (let x = Math.max(oldHead, this.tail); x < end; x++) this.#column(x).fill(Number.NaN);
    // However short a loss was, it gets one column.
    if (followsGap && first <= oldHead && first >= this.tail) {
      this.#gap = first;
      this.#column(first).fill(Number.NaN);
    }
    for (let x = Math.max(first, this.tail); x < end; x++) {
      if (x === this.#gap) continue;
      const column = this.#column(x);
      if (x >= this.#paintedEnd) column.set(levels);
      else for (let y = 0; y < levels.length; y++) if (!(column[y]! >= levels[y]!)) column[y] = levels[y]!;
    }
    this.#paintedEnd = Math.max(this.#paintedEnd, end);
    this.#firstChanged = Math.min(this.#firstChanged, first);
  }

  isEmpty(x: number, y: number): boolean {
    return Number.isNaN(this.#column(x)[y]);
  }

  /** Whether the ring, as last coloured, hides all that lies under it. */
  get isOpaque(): boolean {
    return this.#lastTranslucent < this.tail;
  }

  /** Colours the columns that have changed, or all of them if the range has. */
  color(colors: Uint32Array, range: Range): void {
    const isSameRange = range[0] === this.#range[0] && range[1] === this.#range[1];
    this.#range = range;
    let x = isSameRange ? Math.max(this.#firstChanged, this.tail) : this.tail;
    while (x < this.#head) {
      const slot = this.#slot(x);
      const count = Math.min(this.#head - x, this.#width - slot);
      for (const end = x + count; x < end; x++) this.#colorColumn(x, colors);
      this.#context.putImageData(this.#image, 0, 0, slot, 0, count, this.#height);
    }
    this.#firstChanged = this.#head;
  }

  /** Copies the ring out, with its oldest column at `left`. */
  draw(target: Context, left: number, top: number): void {
    const { canvas } = this.#context;
    const seam = this.#slot(this.#head);
    // Where a canvas is drawn in software, a whole image under a clip is copied much faster than a part of one.
    target.save();
    target.beginPath();
    target.rect(left, top, this.#width, this.#height);
    target.clip();
    target.imageSmoothingEnabled = false;
    target.drawImage(canvas, left - seam, top);
    target.drawImage(canvas, left - seam + this.#width, top);
    target.restore();
  }

  #colorColumn(x: number, colors: Uint32Array): void {
    const levels = this.#column(x);
    const pixels = this.#pixels;
    const width = this.#width;
    const slot = this.#slot(x);
    const [min, max] = this.#range;
    const last = colors.length - 1;
    const scale = last / (max - min);
    let sharedAlpha = OPAQUE;
    let level = Number.NaN;
    let pixel = 0;
    for (let y = 0; y < levels.length; y++) {
      // A band is mostly several rows high.
      if (levels[y] !== level) {
        level = levels[y]!;
        const shade = (level - min) * scale + 0.5;
        pixel = Number.isNaN(shade) ? 0 : colors[Math.max(0, Math.min(last, shade)) | 0]!;
        sharedAlpha &= pixel;
      }
      pixels[y * width + slot] = pixel;
    }
    if (sharedAlpha !== OPAQUE) this.#lastTranslucent = Math.max(this.#lastTranslucent, x);
  }

  #slot(x: number): number {
    return ((x % this.#width) + this.#width) % this.#width;
  }

  #column(x: number): Float32Array {
    const start = this.#slot(x) * this.#height;
    return this.#levels.subarray(start, start + this.#height);
  }
}
