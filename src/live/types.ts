import type { MelstreamError } from '../errors.js';
import type { Frame, FrameListener, StreamInfo } from '../features/frame.js';
import type { Config, Feature } from '../features/index.js';

/**
 * 'suspended': the context is held by the autoplay policy, or by its owner. 'interrupted': the system has taken the
 * audio, as for a phone call. 'closed' is final.
 */
export type AnalyzerState = 'running' | 'paused' | 'suspended' | 'interrupted' | 'closed';

/** What the frames are. It is replaced by a new object just before the first frame of a new config. */
export interface AnalyzerInfo<F extends Feature = Feature> extends StreamInfo<F> {
  transport: 'shared-memory' | 'messages';
  /** Seconds that a reader may fall behind before it loses frames. */
  bufferSeconds: number;
  /** With the source 'microphone': the device, and the processing that the browser really applied. */
  microphone?: MediaTrackSettings;
}

export interface AnalyzerStats {
  /** Frames that have reached this reader. */
  delivered: number;
  /** Frames that this reader, or one of its `frames()` iterators, came too late for. */
  dropped: number;
  /** Samples that were NaN or infinite, and were taken as silence. */
  badSamples: number;
}

/** What the listener of each event is given. */
export interface AnalyzerEvents {
  statechange: AnalyzerState;
  /** `count` frames were lost, from frame `index` on. */
  drop: { index: number; count: number };
  error: MelstreamError;
}

export interface WindowOptions<F extends Feature = Feature> {
  feature: F;
  /** Frames in a window. */
  frames: number;
  /** Frames from the start of one window to the start of the next. Default 1. */
  stride?: number;
  /** Gives the shape [width, frames] in place of [frames, width]. Default false. */
  bandsFirst?: boolean;
}

/** Consecutive frames of one feature, ready for a tensor. It belongs to whoever receives it. */
export interface FeatureWindow {
  data: Float32Array<ArrayBuffer>;
  shape: [number, number];
  /** Of the first frame. */
  index: number;
  /** Of the first frame. */
  time: number;
}

/** Receives an analyzer's frames. Each way of listening returns the function that ends it. */
export interface Reader<F extends Feature = Feature> {
  readonly state: AnalyzerState;
  readonly info: AnalyzerInfo<F>;
  readonly stats: AnalyzerStats;
  /** Every frame, in order. With `reuse`, one object is refilled and no frame is allocated: copy what you keep. */
  subscribe(listener: FrameListener<F>, options?: { reuse?: boolean }): () => void;
  /** Windows for a model, with `config.wholeClip` applied to each. None spans a loss, a pause, a reset or two configs. */
  subscribeWindow(options: WindowOptions<F>, listener: (window: FeatureWindow) => void): () => void;
  /** Every frame from this call on. It queues `bufferSeconds` of them, then drops the oldest. */
  frames(): AsyncIterableIterator<Frame<F>>;
  on<E extends keyof AnalyzerEvents>(event: E, listener: (detail: AnalyzerEvents[E]) => void): () => void;
  /** Stops at once, and releases all that it opened. It may be called again. */
  close(): Promise<void>;
}

declare const features: unique symbol;

/** Send it with `worker.postMessage(handle, handle.transfer)`, and give it to `openReader` there. */
export interface ReaderHandle<F extends Feature = Feature> {
  readonly transfer: Transferable[];
  /** Only carries the type. */
  readonly [features]?: F;
}

/** `index` runs on through every call here, so a jump in it is always a loss. `time` stays on the context's clock. */
export interface Analyzer<F extends Feature = Feature> extends Reader<F> {
  /** Replaces the whole config, between two frames. If it is refused, the old one runs on. */
  configure(config: Config): Promise<void>;
  /** Stops the analysis. The source and the context run on. */
  pause(): Promise<void>;
  /** Starts afresh after a pause, and asks a suspended context to run. */
  resume(): Promise<void>;
  /** Forgets the sound so far, and with it the state of PCEN and the resampler. */
  reset(): Promise<void>;
  /** A handle for one reader in a Worker, which gets every frame from now on straight from the audio thread. */
  createReader(): ReaderHandle<F>;
}
