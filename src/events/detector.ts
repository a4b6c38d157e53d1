import type { Analysis } from '../clip/analyze.js';
import type { Frame, StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { Subscribable } from '../subscriptions/types.js';

/** Where events come from: an analyzer, a reader, an extractor or the result of `analyze`, with these features. */
export type FeatureSource<F extends Feature> =
  Pick<Subscribable<F>, 'info' | 'state'> | Pick<Analysis<F>, 'info' | 'times'>;

/** What the frames of one run are. */
export interface RunInfo<F extends Feature> extends StreamInfo<F> {
  /** Seconds from the first of a frame's `samples` to its `time`. */
  firstTime: number;
}

/** A synchronous state machine that turns the frames of one run into events. Each run has a new one. */
export interface Detector<F extends Feature> {
  /**
   * Seconds for which the frames after the latest may be held back, so that the thread is woken once for all of them.
   * It may change with each frame.
   */
  readonly batchSeconds: number;
  /** The frame is refilled afterwards. A throw, or a rejection of what it returns, is reported as a listener's is. */
  take(frame: Frame<F>): unknown;
  /** So many frames after the latest will never come. */
  lose(frames: number): void;
  /** The run is over, so the event that is still open is due. */
  end(): void;
}

/** Runs a callback of the app's, unless the loop has been left. Its failure is reported as a listener's is. */
export type Notify = (callback: () => unknown) => void;

/** One kind of event, and how to find it. */
export interface Detection<F extends Feature, Event> {
  /** The public function, for messages. */
  name: string;
  features: readonly F[];
  /** Is called before the first frame of each run. */
  createDetector(info: RunInfo<F>, emit: (event: Event) => void, notify: Notify): Detector<F>;
  /** How many of the events that wait for a slow loop may stay, counted from the newest. One always does. */
  capacity(waiting: readonly Event[]): number;
  /** Ends the loop at once, with no further event. */
  signal?: AbortSignal | undefined;
  /** Ends the run as a close would: the open event and those that wait are still given out. */
  finish?: AbortSignal;
}

/** An event as a loop gets it. `skipped` counts those just before it that had no room, or that `reset()` discarded. */
export type Counted<Event> = Event & { skipped: number };
