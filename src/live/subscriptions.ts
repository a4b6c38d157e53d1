import { finishClip } from '../clip/whole-clip.js';
import { refuse } from '../config/check.js';
import { createFrameMaker, type FrameListener } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { INDEX, RUN, START_TIME } from '../transport/protocol.js';
import { createRow, type Row } from '../transport/row.js';
import type { FeatureWindow, WindowOptions } from './types.js';

/** Called once for each config. What it returns is called whenever `row` holds a new frame. */
export type Subscription = (row: Row) => () => void;

const MAX_WINDOW_VALUES = 2 ** 26;

export function eachFrame<F extends Feature>(listener: FrameListener<F>, reuse: boolean): Subscription {
  return (source) => {
    // A reused frame is a view of its row, so it needs one that no other listener sees.
    const row = reuse ? createRow(source.layout) : source;
    const makeFrame = createFrameMaker<F>(row.layout, row.columns, reuse, row.stamp.subarray(START_TIME));
    return () => {
      if (reuse) row.words.set(source.words);
      listener(makeFrame(row.stamp[INDEX]!));
    };
  };
}

export function eachWindow(options: WindowOptions, listener: (window: FeatureWindow) => void): Subscription {
  const { feature, frames, stride = 1, bandsFirst } = options;
  return ({ layout, stamp, columns }) => {
    const clip = layout.clip?.columns.includes(feature) ? layout.clip : undefined;
    const histories = (clip?.columns ?? [feature]).map((name) => {
      const values = columns[layout.columns.findIndex((column) => column.name === name)]!;
      if (frames * values.length > MAX_WINDOW_VALUES) {
        refuse(`A window of ${frames} frames of ${name} has over ${MAX_WINDOW_VALUES} values. Use fewer frames.`);
      }
      return { name, values, ring: new Float32Array(frames * values.length) };
    });
    const times = new Float64Array(frames);
    /** Consecutive frames so far. */
    let count = 0;
    let nextIndex = 0;
    let run = 0;

    return () => {
      const index = stamp[INDEX]!;
      if (index !== nextIndex || stamp[RUN] !== run) count = 0;
      nextIndex = index + 1;
      run = stamp[RUN]!;
      for (const { values, ring } of histories) ring.set(values, (count % frames) * values.length);
      times[count % frames] = stamp[START_TIME]! + layout.firstTime + index * layout.hopDuration;
      if (++count < frames || (count - frames) % stride !== 0) return;

      const oldest = count % frames;
      const copies: Record<string, Float32Array<ArrayBuffer>> = {};
      for (const { name, values, ring } of histories) copies[name] = unroll(ring, oldest * values.length);
      if (clip) finishClip(clip, copies, frames);
      const data = copies[feature]!;
      const width = data.length / frames;
      listener({
        data: bandsFirst ? transpose(data, frames, width) : data,
        shape: bandsFirst ? [width, frames] : [frames, width],
        index: nextIndex - frames,
        time: times[oldest]!,
      });
    };
  };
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
