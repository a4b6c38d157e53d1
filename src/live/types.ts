import type { StreamInfo } from '../features/frame.js';
import type { Config, Feature } from '../features/index.js';
import type { Subscribable } from '../subscriptions/types.js';
import type { AudioSource, SourceOptions } from './sources/types.js';

/** What the frames are. It is replaced by a new object just before the first frame of a new config or microphone. */
export interface AnalyzerInfo<F extends Feature = Feature> extends StreamInfo<F> {
  /** How frames leave the audio thread. */
  transport: 'shared-memory' | 'messages';
  /** Seconds that a reader may fall behind before it loses frames. */
  bufferSeconds: number;
  /** With the source 'microphone': the device, and the processing that the browser really applied. */
  microphone?: MediaTrackSettings;
}

/** The part of `info` that no config changes. */
export type Setup = Pick<AnalyzerInfo, 'transport' | 'bufferSeconds' | 'microphone'>;

/** Receives an analyzer's frames from the audio thread. */
export interface Reader<F extends Feature = Feature> extends Subscribable<F> {
  /** What the frames are, and how they come. */
  readonly info: AnalyzerInfo<F>;
  /**
   * Delivers the frames that wait in shared memory, before it returns. With `batchSeconds`, it lets an animation frame
   * fetch its own. On the transport 'messages' it does nothing.
   */
  poll(): void;
}

declare const features: unique symbol;

/** Send it with `worker.postMessage(handle, handle.transfer)`, and give it to `openReader` there. */
export interface ReaderHandle<F extends Feature = Feature> {
  /** What `postMessage` must transfer. */
  readonly transfer: Transferable[];
  /** Only carries the type. */
  readonly [features]?: F;
}

/** How to pause. */
export interface PauseOptions {
  /** Turns the source 'microphone' off, and with it the browser's indicator. `resume` opens it again. Default false. */
  releaseMicrophone?: boolean;
}

/**
 * Calls take effect in the order in which they were made, but none waits for a source that is still opening, as behind
 * a permission prompt. `index` runs on through all of them, so a jump in it is always a loss. `time` stays on the
 * context's clock.
 */
export interface Analyzer<F extends Feature = Feature> extends Reader<F> {
  /** Replaces the whole config, between two frames. If it is refused, the old one runs on. */
  configure(config: Config): Promise<void>;
  /**
   * Listens to another source, with the same subscribers. If that fails, the old one runs on.
   *
   * @example
   * await analyzer.setSource('microphone', { deviceId });
   */
  setSource(source: AudioSource, options?: SourceOptions): Promise<void>;
  /** Stops the analysis. The source and the context run on. */
  pause(options?: PauseOptions): Promise<void>;
  /** Starts afresh after a pause, and asks a suspended context to run. */
  resume(): Promise<void>;
  /**
   * Ends a take: gives the frames that wait for later samples, then starts afresh. It also works during a pause, and
   * on an offline context that has finished.
   *
   * @example
   * await Promise.all([analyzer.pause(), analyzer.flush()]);
   */
  flush(): Promise<void>;
  /** Forgets the sound so far: the state of PCEN and the resampler, and the frames and windows that wait for a loop. */
  reset(): Promise<void>;
  /** The element's `currentTime`, in seconds, at a frame's `time`. It is `undefined` if the source is no element. */
  mediaTime(time: number): number | undefined;
  /** A handle for one reader in a Worker, which gets every frame from now on straight from the audio thread. */
  createReader(): ReaderHandle<F>;
}
