import { type Context, createContext } from '../canvas/context.js';
import type { Range } from '../scales/range.js';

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
  #head: number;
  /** Columns from this one on have changed since they were coloured. */
  #firstChanged: number;
  #gap: number | undefined;
  #range: Range = [0, 0];

  constructor(width: number, height: number, head: number) {
    this.#width = width;
    this.#height = height;
    this.#head = this.#firstChanged = head;
    this.#levels = new Float32Array(width * height).fill(Number.NaN);
    this.#context = createContext(width, height);
    this.#image = new ImageData(width, height);
    this.#pixels = new Uint32Array(this.#image.data.buffer);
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
      for (let y = 0; y < levels.length; y++) if (!(column[y]! >= levels[y]!)) column[y] = levels[y]!;
    }
    this.#firstChanged = Math.min(this.#firstChanged, first);
  }

  isEmpty(x: number, y: number): boolean {
    return Number.isNaN(this.#column(x)[y]);
  }

  /** Colours what has changed, then copies the ring out with its oldest column at `left`. */
  draw(target: Context, left: number, top: number, colors: Uint32Array, range: Range): void {
    const [width, height] = [this.#width, this.#height];
    const isSameRange = range[0] === this.#range[0] && range[1] === this.#range[1];
    this.#range = range;
    for (let x = isSameRange ? Math.max(this.#firstChanged, this.tail) : this.tail; x < this.#head; ) {
      const slot = this.#slot(x);
      const count = Math.min(this.#head - x, width - slot);
      this.#color(slot, count, colors);
      this.#context.putImageData(this.#image, 0, 0, slot, 0, count, height);
      x += count;
    }
    this.#firstChanged = this.#head;

    const seam = this.#slot(this.#head);
    const { canvas } = this.#context;
    target.drawImage(canvas, seam, 0, width - seam, height, left, top, width - seam, height);
    if (seam > 0) target.drawImage(canvas, 0, 0, seam, height, left + width - seam, top, seam, height);
  }

  #color(firstSlot: number, count: number, colors: Uint32Array): void {
    const [width, height, levels, pixels] = [this.#width, this.#height, this.#levels, this.#pixels];
    const [min, max] = this.#range;
    const last = colors.length - 1;
    const scale = last / (max - min);
    for (let slot = firstSlot; slot < firstSlot + count; slot++) {
      for (let y = 0; y < height; y++) {
        const shade = (levels[slot * height + y]! - min) * scale + 0.5;
        pixels[y * width + slot] = Number.isNaN(shade) ? 0 : colors[Math.max(0, Math.min(last, shade)) | 0]!;
      }
    }
  }

  #slot(x: number): number {
    return ((x % this.#width) + this.#width) % this.#width;
  }

  #column(x: number): Float32Array {
    const start = this.#slot(x) * this.#height;
    return this.#levels.subarray(start, start + this.#height);
  }
}
