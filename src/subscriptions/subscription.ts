import { refuse } from '../config/check.js';
import { createFrameMaker, type FrameListener } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { ClipSteps, Layout } from '../plan/layout.js';
import { INDEX, type Rhythm, RUN, START_TIME } from '../transport/protocol.js';
import type { Row } from '../transport/row.js';
import type { FeatureWindow, SubscribeOptions, WindowOptions } from './types.js';

/** One way of taking frames. */
export interface Subscription {
  /** Called once for each config. Its result is called whenever `row` holds a new frame, and returns what the listener does. */
  prepare(row: Row): () => unknown;
  /** When it has something to do. The rhythm's `index` is no later than the next frame that would call the listener. */
  rhythm(layout: Layout): Rhythm;
}

/** The steps of `config.wholeClip`, which windows get and single frames go without. */
export interface WholeClip {
  finishClip(steps: ClipSteps, columns: Record<string, Float32Array>, frames: number): void;
  warnOfOmittedSteps(layout: Layout): void;
}

export const MAX_WINDOW_VALUES = 2 ** 26;

export function everySeconds(seconds: number, { hopDuration }: Layout): Rhythm {
  return { index: 0, stride: Math.max(1, Math.round(seconds / hopDuration)) };
}

export function eachFrame<F extends Feature>(
  options: SubscribeOptions,
  wholeClip: WholeClip,
  listener: FrameListener<F>,
): Subscription {
  const { reuse = false, batchSeconds = 0 } = options;
  return {
    rhythm: (layout) => everySeconds(batchSeconds, layout),
    prepare(row) {
      wholeClip.warnOfOmittedSteps(row.layout);
      // A reused frame is a view of its row, so it needs one that no other listener sees.
      const stamp = reuse ? row.stamp.slice() : row.stamp;
      const columns = reuse ? row.columns.map((column) => column.slice()) : row.columns;
      const makeFrame = createFrameMaker<F>(row.layout, columns, reuse, stamp.subarray(START_TIME));
      return () => {
        if (reuse) {
          stamp.set(row.stamp);
          for (let at = 0; at < columns.length; at++) columns[at]!.set(row.columns[at]!);
        }
        return listener(makeFrame(stamp[INDEX]!));
      };
    },
  };
}

/** The listener is also told how many windows went missing, with lost frames, since its last call. */
export function eachWindow(
  options: WindowOptions,
  wholeClip: WholeClip,
  listener: (window: FeatureWindow, skipped: number) => unknown,
): Subscription {
  const { frames, stride = 1 } = options;
  /** Absent until the first frame. */
  let run: number | undefined;
  let nextIndex = Number.POSITIVE_INFINITY;
  /** The index of the next window's first frame. */
  let start = 0;
  let skipped = 0;

  return {
    rhythm: () => (run === undefined ? { index: 0, stride: 1 } : { index: start + frames - 1, stride }),
    prepare(row) {
      const history = new History(row, options, wholeClip);
      return () => {
        const index = row.stamp[INDEX]!;
        if (index > nextIndex) skipped += Math.max(0, Math.ceil((index - start) / stride));
        if (index !== nextIndex || row.stamp[RUN] !== run) start = index;
        run = row.stamp[RUN];
        nextIndex = index + 1;
        history.add(index);
        if (nextIndex < start + frames) return undefined;

        const window = history.cutWindow(start);
        const skippedBefore = skipped;
        start += stride;
        skipped = 0;
        return listener(window, skippedBefore);
      };
    },
  };
}

/** The latest frames of a feature, and of the columns that its whole-clip steps read. Frame n is in slot n % frames. */
class History {
  readonly #row: Row;
  readonly #options: WindowOptions;
  readonly #wholeClip: WholeClip;
  readonly #clipSteps: ClipSteps | undefined;
  readonly #columns: { name: string; current: Float32Array; slots: Float32Array }[];
  readonly #times: Float64Array;

  constructor(row: Row, options: WindowOptions, wholeClip: WholeClip) {
    const { feature, frames } = options;
    const { layout } = row;
    this.#row = row;
    this.#options = { ...options };
    this.#wholeClip = wholeClip;
    this.#clipSteps = layout.clip?.columns.includes(feature) ? layout.clip : undefined;
    this.#columns = (this.#clipSteps?.columns ?? [feature]).map((name) => {
      const current = row.columns[layout.columns.findIndex((column) => column.name === name)]!;
      if (frames * current.length > MAX_WINDOW_VALUES) {
        refuse(`A window of ${frames} frames of ${name} has over ${MAX_WINDOW_VALUES} values. Use fewer frames.`);
      }
      return { name, current, slots: new Float32Array(frames * current.length) };
    });
    this.#times = new Float64Array(frames);
  }

  /** Takes the frame that the row holds. */
  add(index: number): void {
    const { stamp, layout } = this.#row;
    const slot = index % this.#options.frames;
    for (const { current, slots } of this.#columns) slots.set(current, slot * current.length);
    this.#times[slot] = stamp[START_TIME]! + layout.firstTime + index * layout.hopDuration;
  }

  /** `index` is that of the oldest frame. */
  cutWindow(index: number): FeatureWindow {
    const { feature, frames, bandsFirst } = this.#options;
    const slot = index % frames;
    const copies: Record<string, Float32Array<ArrayBuffer>> = {};
    for (const { name, current, slots } of this.#columns) copies[name] = unroll(slots, slot * current.length);
    if (this.#clipSteps) this.#wholeClip.finishClip(this.#clipSteps, copies, frames);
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
