import type { FeatureInfo, Layout } from '../plan/layout.js';
import type { Feature, FeatureValues } from './index.js';

/** One hop's features: just the ones that were asked for. */
export type Frame<F extends Feature = Feature> = {
  /** Counts hops from 0, so a jump is a loss. */
  readonly index: number;
  /** The centre of the window, in seconds: on the context's clock when live, otherwise from the first sample. */
  readonly time: number;
} & Readonly<Pick<FeatureValues, F>>;

/** Is called with each frame, in order. */
export type FrameListener<F extends Feature> = (frame: Frame<F>) => void;

/** A feature over time: `shape[0]` frames of `shape[1]` values, frame after frame. */
export interface FeatureMatrix {
  /** Value `i` of frame `f` is at `f * shape[1] + i`. Its unit is in `info.features`. */
  data: Float32Array;
  /** The count of frames, and of the values in each. */
  shape: [frames: number, width: number];
}

/** What the frames of an extractor or an analyzer are. */
export interface StreamInfo<F extends Feature = Feature> {
  /** What computes the frames: WebAssembly SIMD, or the slower TypeScript where that cannot run. */
  kernel: 'simd' | 'js';
  /** Hz, of the samples that come in. */
  inputRate: number;
  /** Hz, after resampling. */
  sampleRate: number;
  /** Seconds between frames. */
  hopDuration: number;
  /** Seconds of audio past a frame's `time` that must arrive before the frame can be computed. */
  latency: number;
  /** Mel bands that hold no FFT bin and so never change. Use a larger FFT or fewer bands to fill them. */
  emptyBands: number[];
  /** For each feature: its width, its unit, and the frequencies of its bands. */
  features: Record<F, FeatureInfo>;
}

export function describeStream<F extends Feature>(layout: Layout, kernel: StreamInfo['kernel']): StreamInfo<F> {
  const { inputRate, sampleRate, hopDuration, latency, emptyBands } = layout;
  const features: Record<string, FeatureInfo> = {};
  for (const { name, hidden, width, unit, lag, frequencies } of layout.columns) {
    if (hidden) continue;
    features[name] = { width, unit, lag };
    if (frequencies) features[name].frequencies = frequencies.slice();
  }
  return { kernel, inputRate, sampleRate, hopDuration, latency, emptyBands: [...emptyBands], features };
}

/** Makes the frame with this index from the values that its columns hold now. */
export type FrameMaker<F extends Feature> = (index: number) => Frame<F>;

/**
 * `values` has an array for each column of the layout. `startTime[0]` is the clock's reading at the first sample,
 * and may move. With `reuse`, every frame is the same object, a live view of `values`.
 */
export function createFrameMaker<F extends Feature>(
  layout: Layout,
  values: readonly Float32Array[],
  reuse: boolean,
  startTime: ArrayLike<number> = [0],
): FrameMaker<F> {
  const timeOf = (index: number): number => startTime[0]! + layout.firstTime + index * layout.hopDuration;
  const shown = layout.columns.flatMap((column, at) => (column.hidden ? [] : [{ ...column, value: values[at]! }]));

  if (!reuse) {
    return (index) => {
      const frame: Record<string, number | Float32Array> = { index, time: timeOf(index) };
      for (const { name, scalar, value } of shown) frame[name] = scalar ? value[0]! : value.slice();
      return frame as Frame<F>;
    };
  }

  // Storing a fraction under a computed key makes V8 box it, so numbers are read through getters.
  const frame = { index: 0 };
  Object.defineProperty(frame, 'time', { enumerable: true, get: () => timeOf(frame.index) });
  for (const { name, scalar, value } of shown) {
    Object.defineProperty(frame, name, { enumerable: true, ...(scalar ? { get: () => value[0] } : { value }) });
  }
  return (index) => {
    frame.index = index;
    return frame as Frame<F>;
  };
}
