import type { Surface } from '../canvas/surface.js';
import type { Range } from '../scales/range.js';
import type { HistoryColumn } from './history.js';
import type { TimeScale } from './time-scale.js';

/** The colours that show against a picture. */
export interface Inks {
  curves: readonly string[];
  marks: readonly string[];
  crossHairs: string;
  /** A line, and the edges that set it off. Where the page shows through the plot, the pen's colour needs none. */
  playhead: { line: string; edges: string } | 'pen';
}

/** A scene as pixels, at one size and with one set of options. When any of them changes, a new one is made. */
export interface Picture<Reading = unknown> {
  readonly scale: TimeScale;
  /** The values at the two ends of its scale of colour or height. */
  readonly range: Range;
  readonly inks: Inks;
  /** The key in which its labels are spelled, if it may name notes. */
  readonly key?: number;
  /** From 0 at the bottom of the plot to 1 at the top, if it has a frequency axis. */
  readonly positionOfHz?: (hz: number) => number;
  /** Takes the history's newest column, which is new or has grown. */
  add(column: HistoryColumn): void;
  /** Draws what stands to the left and right of the plot. */
  drawSideRulers(surface: Surface): void;
  /** Replaces all that is in the plot. `playhead` is in seconds. */
  drawPlot(surface: Surface, playhead: number | undefined): void;
  /** At a device pixel of the canvas. */
  read(x: number, y: number): Reading | undefined;
  /** The parts of a reading, in the terms of the axes. */
  describe(reading: Reading): string[];
}
