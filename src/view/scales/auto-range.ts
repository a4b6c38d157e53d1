import type { Range } from './range.js';
import { roundStep } from './ticks.js';

/** The history is watched in this many stretches, so that forgetting an old peak needs no search. */
const STRETCHES = 8;
/** The ends are rounded to a step of which the range holds at most this many. */
const STEPS = 20;

interface Stretch {
  index: number;
  min: number;
  max: number;
  frames: number;
  sumOfMinima: number;
}

export interface AutoRangeRule {
  /** The bottom is never farther than this under the top. */
  maxSpan: number;
  /** The least value of all, or the mean of each frame's least, which a few deep dips do not drag down. */
  bottom: 'least' | 'typical';
}

/** Follows the lowest and greatest values of the last `seconds`, rounded outwards so that it seldom moves. */
export class AutoRange {
  readonly #stretchSeconds: number;
  readonly #rule: AutoRangeRule;
  readonly #stretches: Stretch[] = [];
  #flatLevel = 0;
  #typicalMin: number | undefined;

  constructor(seconds: number, rule: AutoRangeRule) {
    this.#stretchSeconds = seconds / STRETCHES;
    this.#rule = rule;
  }

  /** Takes a frame's extremes. */
  add(time: number, min: number, max: number): void {
    const stretches = this.#stretches;
    const index = Math.floor(time / this.#stretchSeconds);
    while (stretches[0] && stretches[0].index < index - STRETCHES) stretches.shift();
    // Digital silence lies on the floor of a logarithm, far below any sound, and would wash the picture out.
    if (min === max) {
      this.#flatLevel = min;
      return;
    }
    if (stretches.at(-1)?.index !== index) stretches.push({ index, min, max, frames: 0, sumOfMinima: 0 });
    const stretch = stretches.at(-1)!;
    stretch.min = Math.min(stretch.min, min);
    stretch.max = Math.max(stretch.max, max);
    stretch.frames++;
    stretch.sumOfMinima += min;
    if (this.#rule.bottom === 'typical') this.#followTypicalMin();
  }

  get range(): Range {
    if (this.#stretches.length === 0) {
      return [this.#flatLevel, this.#flatLevel + Math.max(1, Math.abs(this.#flatLevel) / 2)];
    }
    const { maxSpan } = this.#rule;
    const max = Math.max(...this.#stretches.map(({ max }) => max));
    const min = Math.max(max - maxSpan, this.#bottom);
    const step = roundStep((max - min) / STEPS);
    const top = Math.ceil(max / step) * step;
    return [Math.max(top - maxSpan, Math.floor(min / step) * step), top];
  }

  get #bottom(): number {
    return this.#typicalMin ?? Math.min(...this.#stretches.map(({ min }) => min));
  }

  #followTypicalMin(): void {
    let frames = 0;
    let sum = 0;
    let max = Number.NEGATIVE_INFINITY;
    for (const stretch of this.#stretches) {
      frames += stretch.frames;
      sum += stretch.sumOfMinima;
      max = Math.max(max, stretch.max);
    }
    const mean = sum / frames;
    // A mean wavers with every frame, and beside a round number it would make the colours flicker.
    const isNear = this.#typicalMin !== undefined && Math.abs(mean - this.#typicalMin) < (max - mean) / STEPS;
    if (!isNear) this.#typicalMin = mean;
  }
}
