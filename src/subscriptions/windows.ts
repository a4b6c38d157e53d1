/** Cuts frames into windows. */

import { finishClip } from '../features/finish-clip.js';
import type { ClipSteps, Layout } from '../plan/layout.js';
import { INDEX, RUN, START_TIME } from '../transport/protocol.js';
import type { Row } from '../transport/row.js';
import { assertWindowFits } from './limits.js';
import type { Subscription } from './subscription.js';
import type { FeatureWindow, QueuedWindow, WindowOptions } from './types.js';

export function eachWindow(given: WindowOptions, listener: (window: QueuedWindow) => unknown): Subscription {
  // The caller may change its object later.
  const options = { ...given };
  const { frames, stride = 1 } = options;
  let history: History | undefined;
  let run: number | undefined;
  let nextIndex = Number.POSITIVE_INFINITY;
  /** The index of the next window's first frame. */
  let start = 0;
  /** The windows that went missing with lost frames, since the last one. */
  let skipped = 0;

  return {
    rhythm: () => (history ? { index: start + frames - 1, stride } : { index: 0, stride: 1 }),
    take(row) {
      if (history?.layout !== row.layout) history = new History(row.layout, options);
      const index = row.stamp[INDEX]!;
      if (index > nextIndex) skipped += Math.max(0, Math.ceil((index - start) / stride));
      if (index !== nextIndex || row.stamp[RUN] !== run) start = index;
      run = row.stamp[RUN];
      nextIndex = index + 1;
      history.add(row);
      if (nextIndex < start + frames) return undefined;

      const window = { ...history.cutWindow(start), skipped };
      start += stride;
      skipped = 0;
      return listener(window);
    },
  };
}

/** The latest frames of a feature, and of the columns that its whole-clip steps read. Frame n is in slot n % frames. */
class History {
  readonly layout: Layout;
  readonly #options: WindowOptions;
  readonly #clipSteps: ClipSteps | undefined;
  readonly #columns: { name: string; place: number; width: number; slots: Float32Array }[];
  readonly #times: Float64Array;

  constructor(layout: Layout, options: WindowOptions) {
    const { feature, frames } = options;
    this.layout = layout;
    this.#options = options;
    this.#clipSteps = layout.clip?.columns.includes(feature) ? layout.clip : undefined;
    this.#columns = (this.#clipSteps?.columns ?? [feature]).map((name) => {
      const place = layout.columns.findIndex((column) => column.name === name);
      const { width } = layout.columns[place]!;
      assertWindowFits(name, frames, width);
      return { name, place, width, slots: new Float32Array(frames * width) };
    });
    this.#times = new Float64Array(frames);
  }

  add({ stamp, columns }: Row): void {
    const index = stamp[INDEX]!;
    const slot = index % this.#options.frames;
    for (const { place, width, slots } of this.#columns) slots.set(columns[place]!, slot * width);
    this.#times[slot] = stamp[START_TIME]! + this.layout.firstTime + index * this.layout.hopDuration;
  }

  /** `index` is that of the oldest frame. */
  cutWindow(index: number): FeatureWindow {
    const { feature, frames, bandsFirst } = this.#options;
    const slot = index % frames;
    const copies: Record<string, Float32Array<ArrayBuffer>> = {};
    for (const { name, width, slots } of this.#columns) copies[name] = unroll(slots, slot * width);
    if (this.#clipSteps) finishClip(this.#clipSteps, copies, frames);
    const data = copies[feature]!;
    const width = data.length / frames;
    return {
      data: bandsFirst ? transpose(data, frames, width) : data,
      shape: bandsFirst ? [width, frames] : [frames, width],
      index,
      time: this.#times[slot]!,
    };
  }
}

function unroll(ring: Float32Array, start: number): Float32Array<ArrayBuffer> {
  const copy = new Float32Array(ring.length);
  copy.set(ring.subarray(start));
  copy.set(ring.subarray(0, start), ring.length - start);
  return copy;
}

function transpose(data: Float32Array, rows: number, columns: number): Float32Array<ArrayBuffer> {
  const result = new Float32Array(data.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) result[column * rows + row] = data[row * columns + column]!;
  }
  return result;
}
