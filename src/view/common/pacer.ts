import type { Frame } from '../../features/frame.js';
import { type FrameSource, hasClosed } from './view-source.js';

/** An analyzer or a reader, which can let frames wait and then wake its thread once for them all. */
interface BatchingSource extends FrameSource {
  subscribe(listener: (frame: Frame) => void, options: { reuse: boolean; batchSeconds: number }): () => void;
  poll(): void;
}

/** How long frames may wait while nothing is drawn. The source shortens it to what its buffer allows. */
const RESTING_BATCH_SECONDS = 5;
/** A draw that has not come for this long is held back by the browser, as in a hidden tab. */
const HIDDEN_AFTER_SECONDS = 1;

/** A view's subscription. It has the thread woken, and the view drawn, only as often as the picture should move. */
export class Pacer {
  readonly #source: FrameSource;
  readonly #batching: BatchingSource | undefined;
  readonly #requestDraw: () => void;
  #unsubscribe: (() => void) | undefined;
  /** A second subscription, which only sets the pace. It can be replaced with no risk of missing a frame. */
  #alarm: { seconds: number; cancel: () => void } | undefined;
  #framesPerDraw = 1;
  #undrawnFrames = 0;
  /** Draws the last few frames of a stream that has stopped. */
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(source: FrameSource, requestDraw: () => void) {
    this.#source = source;
    this.#batching = 'poll' in source && 'transport' in source.info ? (source as BatchingSource) : undefined;
    this.#requestDraw = requestDraw;
  }

  /** Gives `record` every frame. It says whether the frame changed what is on show. */
  start(record: (frame: Frame) => boolean): void {
    const listener = (frame: Frame): void => {
      if (record(frame)) this.#onChange(frame.index);
    };
    this.#unsubscribe = this.#batching
      ? this.#batching.subscribe(listener, { reuse: true, batchSeconds: RESTING_BATCH_SECONDS })
      : this.#source.subscribe(listener, { reuse: true });
  }

  /** Takes the frames that are waiting, where the source can give them at once. */
  catchUp(): void {
    if (!hasClosed(this.#source)) this.#batching?.poll();
  }

  /** The view has drawn all frames so far. The next draw is wanted after `seconds`, or not at all if it stands still. */
  onDraw(seconds: number | undefined): void {
    this.#undrawnFrames = 0;
    this.#framesPerDraw = Math.max(1, Math.round((seconds ?? 0) / this.#source.info.hopDuration));
    this.#stopTimer();
    this.#setAlarm(seconds);
  }

  stop(): void {
    this.#stopTimer();
    this.#setAlarm(undefined);
    this.#unsubscribe?.();
  }

  #onChange(index: number): void {
    const { hopDuration } = this.#source.info;
    this.#undrawnFrames++;
    // A batch ends on a multiple of its length.
    const isDue = index % this.#framesPerDraw === 0 || this.#undrawnFrames >= this.#framesPerDraw;
    if (isDue) this.#requestDraw();
    else this.#timer ??= setTimeout(this.#requestDraw, 2000 * this.#framesPerDraw * hopDuration);
    const lateFrames = this.#undrawnFrames - this.#framesPerDraw;
    if (lateFrames * hopDuration > HIDDEN_AFTER_SECONDS) this.#setAlarm(undefined);
  }

  #stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #setAlarm(seconds: number | undefined): void {
    if (seconds === this.#alarm?.seconds) return;
    this.#alarm?.cancel();
    this.#alarm = undefined;
    if (seconds === undefined || !this.#batching || hasClosed(this.#source)) return;
    const cancel = this.#batching.subscribe(() => {}, { reuse: true, batchSeconds: seconds });
    this.#alarm = { seconds, cancel };
  }
}
