import type { Range } from './range.js';
import { roundStep } from './ticks.js';

/** The history is watched in this many stretches, so that forgetting an old peak needs no search. */
const STRETCHES = 8;

/** Follows the least and greatest values of the last `seconds`, rounded outwards so that it seldom moves. */
export class AutoRange {
  readonly #stretchSeconds: number;
  readonly #maxSpan: number;
  #stretches: { index: number; min: number; max: number }[] = [];
  #flatLevel = 0;

  constructor(seconds: number, maxSpan: number) {
    this.#stretchSeconds = seconds / STRETCHES;
    this.#maxSpan = maxSpan;
  }

  /** Takes a frame's extremes. */
  add(time: number, min: number, max: number): void {
    const index = Math.floor(time / this.#stretchSeconds);
    while (this.#stretches.length > 0 && this.#stretches[0]!.index < index - STRETCHES) this.#stretches.shift();
    const last = this.#stretches.at(-1);
    // Digital silence lies on the floor of a logarithm, far below any sound, and would wash the picture out.
    if (min === max) this.#flatLevel = min;
    else if (last?.index !== index) this.#stretches.push({ index, min, max });
    else Object.assign(last, { min: Math.min(last.min, min), max: Math.max(last.max, max) });
  }

  get range(): Range {
    if (this.#stretches.length === 0) {
      return [this.#flatLevel, this.#flatLevel + Math.max(1, Math.abs(this.#flatLevel) / 2)];
    }
    const max = Math.max(...this.#stretches.map(({ max }) => max));
    const min = Math.max(max - this.#maxSpan, Math.min(...this.#stretches.map(({ min }) => min)));
    const step = roundStep((max - min) / 20);
    const top = Math.ceil(max / step) * step;
    return [Math.max(top - this.#maxSpan, Math.floor(min / step) * step), top];
  }
}
