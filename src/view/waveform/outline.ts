import type { TimeScale } from '../timeline/time-scale.js';

/** The least and greatest sample in each pixel column of a plot, from its left edge. */
export class Outline {
  readonly #least: Float32Array;
  readonly #greatest: Float32Array;

  constructor(scale: TimeScale) {
    const { tail, box, history } = scale;
    const least = new Float32Array(box.width).fill(Number.POSITIVE_INFINITY);
    const greatest = new Float32Array(box.width).fill(Number.NEGATIVE_INFINITY);
    const gaps: number[] = [];
    for (const column of history.columns) {
      const first = scale.pixelAt(column.start) - tail;
      const end = Math.min(box.width, scale.endPixel(column) - tail);
      // However short a loss was, it gets one column.
      if (column.followsGap && greatest[first - 1]! >= least[first - 1]!) gaps.push(first);
      for (let x = Math.max(0, first); x < end; x++) {
        least[x] = Math.min(least[x]!, column.values[0]!);
        greatest[x] = Math.max(greatest[x]!, column.values[1]!);
      }
    }
    for (const x of gaps) least[x] = Number.POSITIVE_INFINITY;
    this.#least = least;
    this.#greatest = greatest;
  }

  /** Of the pixel columns from `first` up to `end`, unless they are all gaps. */
  extremes(first: number, end: number): { min: number; max: number } | undefined {
    let min = Number.POSITIVE_INFINITY;
    let max = Number.NEGATIVE_INFINITY;
    for (let x = Math.max(0, first); x < Math.min(end, this.#least.length); x++) {
      const isGap = !(this.#least[x]! <= this.#greatest[x]!);
      if (isGap) continue;
      min = Math.min(min, this.#least[x]!);
      max = Math.max(max, this.#greatest[x]!);
    }
    return min <= max ? { min, max } : undefined;
  }
}
