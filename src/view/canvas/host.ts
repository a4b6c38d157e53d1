import type { PixelBox, Point, Size } from './context.js';

/** What labels are written with: the canvas's CSS colour and typeface, so that they suit any theme. */
export interface Pen {
  color: string;
  fontFamily: string;
}

/** How a canvas stands in its page. It is plain data, so that a Worker can be told. */
export interface Placement {
  /** Of the content box, in CSS pixels. */
  readonly size: Size;
  /** The content box in the terms of a pointer event's `offsetX` and `offsetY`. To read it may lay the page out. */
  readonly box: PixelBox;
  /** The bitmap's pixels to a CSS pixel. */
  readonly ratio: number;
  readonly pen: Pen;
  /** As a pointer event's `offsetX` and `offsetY`. */
  readonly pointer: Point | undefined;
  /** The colours behind the canvas, from the back. */
  readonly backdrop: readonly string[];
}

/** Where a canvas is shown, and all that a view needs of that place. */
export interface Host {
  readonly placement: Placement;
  /** Tells screen readers: `given`, or else the canvas's own label, or else `fallback`. */
  setLabel(given: string | undefined, fallback: string): void;
  release(): void;
}

/** The width over the height of a `<canvas>` that has no attributes. */
export const PLAIN_ASPECT = 2;

export const PLAIN_PEN: Pen = { color: 'grey', fontFamily: 'sans-serif' };
