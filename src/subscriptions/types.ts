import type { MelstreamError } from '../errors.js';
import type { Frame, FrameListener, StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { OwnedFloats } from '../owned-floats.js';

/**
 * 'suspended': the context is held by the autoplay policy or by its owner, or its device has failed. 'interrupted': the
 * system has taken the audio or the microphone, as for a phone call. 'closed' is final.
 */
export type AnalyzerState = 'running' | 'paused' | 'suspended' | 'interrupted' | 'closed';

/** Every frame that is computed comes to count as either `delivered` or `dropped`. */
export interface AnalyzerStats {
  /** Frames that have reached this reader's subscribers. */
  delivered: number;
  /** Frames that this reader, or one of its `frames()` loops, came too late for, or that `reset()` or `close()` cut off. */
  dropped: number;
  /** Samples that were NaN or infinite, and were taken as silence. */
  badSamples: number;
}

/** What the listener of each event is given. */
export interface AnalyzerEvents {
  /** The new `state`. */
  statechange: AnalyzerState;
  /** Frames were lost, because the reader fell too far behind. */
  drop: {
    /** Of the first frame that was lost. */
    index: number;
    /** How many frames in a row. */
    count: number;
  };
  /** With no listener, it goes to the console. */
  error: MelstreamError;
}

/** How a listener takes its frames. */
export interface SubscribeOptions {
  /** Refills one frame object, so that nothing is allocated. Copy what you keep. Default false. */
  reuse?: boolean;
  /**
   * Seconds that a frame may wait for later ones, so that the thread is woken once for all of them: 0 to 60. The
   * listener still gets each frame. Default 0.
   */
  batchSeconds?: number;
}

/** Which windows to cut from the frames. */
export interface WindowOptions<F extends Feature = Feature> {
  /** One of the source's features. */
  feature: F;
  /** Frames in a window. */
  frames: number;
  /** Frames from the start of one window to the start of the next. Default 1. */
  stride?: number;
  /** Gives the shape [width, frames] in place of [frames, width]. Default false. */
  bandsFirst?: boolean;
}

/** The options of `windows()`. */
export interface WindowQueueOptions<F extends Feature = Feature> extends WindowOptions<F> {
  /** Keeps only the newest window for a loop that is busy. Default false: it keeps `bufferSeconds` of them. */
  newestOnly?: boolean;
}

/** Consecutive frames of one feature, ready for a tensor. It belongs to whoever receives it. */
export interface FeatureWindow {
  /** The values, row after row. */
  data: OwnedFloats;
  /** [frames, width], or [width, frames] with `bandsFirst`. */
  shape: [number, number];
  /** The `index` of its first frame. */
  index: number;
  /** The `time` of its first frame, in seconds. */
  time: number;
}

/** A window from `windows()`. */
export interface QueuedWindow extends FeatureWindow {
  /**
   * The windows just before this one that were lost, or that `reset()` discarded. Unless it is 0, a model with state
   * should start afresh.
   */
  skipped: number;
}

/** What analyzers, readers and extractors share. Each way of listening returns the function that ends it. */
export interface Subscribable<F extends Feature = Feature> {
  /** An extractor is 'running' until it is 'closed'. */
  readonly state: AnalyzerState;
  /** What the frames are. */
  readonly info: StreamInfo<F>;
  /** The counts so far. They are final once `close()` has resolved. */
  readonly stats: AnalyzerStats;
  /** Every frame from this call on, in order. A throw, or a rejected promise, is reported as an 'error' event. */
  subscribe(listener: FrameListener<F>, options?: SubscribeOptions): () => void;
  /**
   * Windows, with `config.wholeClip` applied to each. None spans a loss, a pause, a reset, two sources or two configs.
   * It does not wait for an async listener: give such a model `windows()`.
   */
  subscribeWindow(options: WindowOptions<F>, listener: (window: FeatureWindow) => void): () => void;
  /** Every frame from this call on. It queues `bufferSeconds` of them, then drops the oldest. */
  frames(): AsyncIterableIterator<Frame<F>>;
  /**
   * The windows of `subscribeWindow`, one at a time. It queues `bufferSeconds` of them, then skips the oldest.
   *
   * @example
   * for await (const window of analyzer.windows({ feature: 'logMel', frames: 76, stride: 8 })) await run(window.data);
   */
  windows(options: WindowQueueOptions<F>): AsyncIterableIterator<QueuedWindow>;
  /** Listens for changes of state, lost frames or errors. */
  on<E extends keyof AnalyzerEvents>(event: E, listener: (detail: AnalyzerEvents[E]) => void): () => void;
  /** Stops at once, ends the loops, and releases all that it opened. No listener is called after it. It may be repeated. */
  close(): Promise<void>;
}
