import type { PixelBox, Point } from './context.js';

/** What labels are written with: the canvas's CSS colour and typeface, so that they suit any theme. */
export interface Pen {
  color: string;
  fontFamily: string;
}

/** How a canvas stands in its page. It is plain data, so that a Worker can be told. */
export interface Placement {
  /** The content box in CSS pixels, from the corner that a pointer event's `offsetX` and `offsetY` count from. */
  readonly box: PixelBox;
  /** Device pixels to a CSS pixel. */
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

export const PLAIN_PEN: Pen = { color: 'grey', fontFamily: 'sans-serif' };
