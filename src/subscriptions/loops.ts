import type { Frame, StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { MAX_WINDOW_VALUES } from './limits.js';
import { Queue, type QueueOptions } from './queue.js';
import { eachFrame, type Subscription } from './subscription.js';
import type { QueuedWindow, WindowQueueOptions } from './types.js';
import { eachWindow } from './windows.js';

/** What the loops need of their dispatcher. */
export interface LoopOwner<F extends Feature> {
  bufferSeconds: number;
  info(): StreamInfo<F>;
  /** The frames that were dispatched so far. Unlike an index, it never restarts. */
  dispatchedFrames(): number;
  add(subscription: Subscription): () => void;
  catchUp(): Promise<void> | undefined;
  /** These frames were dispatched, and a loop will never get them. */
  onLoss(index: number, count: number): void;
}

interface Loop {
  end(failure?: Error): void;
  /** Takes out what waits from before this frame. Returns the frames that it had, if it is a loop over frames. */
  discardBefore(index: number): Loss | undefined;
}

/** Frames that a loop had in its queue. */
interface Loss {
  frames: readonly { index: number }[];
  /** The place of the first among all that were dispatched, from 1. */
  firstPlace: number;
}

/** The async iterators of `frames()` and `windows()`: how much waits for each, and what becomes of the rest. */
export class Loops<F extends Feature> {
  readonly #owner: LoopOwner<F>;
  readonly #loops = new Set<Loop>();
  /** Several loops may lose one frame, and it counts once. */
  #lastLostPlace = 0;

  constructor(owner: LoopOwner<F>) {
    this.#owner = owner;
  }

  frames(): AsyncIterableIterator<Frame<F>> {
    const { bufferSeconds, info, dispatchedFrames } = this.#owner;
    const describeLoss = (frames: Frame<F>[]): Loss => ({
      frames,
      firstPlace: dispatchedFrames() - queue.waiting.length - frames.length + 1,
    });
    const queue: Queue<Frame<F>> = this.#open<Frame<F>>((push) => eachFrame({}, push), {
      capacity: () => Math.ceil(bufferSeconds / info().hopDuration),
      onOverflow: (frame) => this.#count(describeLoss([frame])),
      onDiscard: describeLoss,
    });
    return queue;
  }

  windows(options: WindowQueueOptions<F>): AsyncIterableIterator<QueuedWindow> {
    const { bufferSeconds, info, catchUp } = this.#owner;
    const { feature, frames, stride = 1, newestOnly } = options;
    const strideSeconds = (): number => stride * info().hopDuration;
    /** Windows that were discarded with none behind them in the queue. The next one to come tells of them. */
    let untold = 0;
    const skip = (lost: QueuedWindow[]): undefined => {
      const count = lost.reduce((sum, { skipped }) => sum + skipped + 1, 0);
      const [next] = queue.waiting;
      if (next) next.skipped += count;
      else untold += count;
    };
    const subscribe = (push: (window: QueuedWindow) => void): Subscription =>
      eachWindow(options, (window) => {
        window.skipped += untold;
        untold = 0;
        push(window);
      });

    const queue: Queue<QueuedWindow> = this.#open(subscribe, {
      capacity() {
        // With room to spare, so that the oldest is still within the buffer when it is taken.
        const fitInTime = Math.round(bufferSeconds / strideSeconds()) - 1;
        const fitInMemory = MAX_WINDOW_VALUES / (frames * info().features[feature].width);
        return newestOnly ? 1 : Math.max(1, Math.floor(Math.min(fitInTime, fitInMemory)));
      },
      onOverflow: (window) => skip([window]),
      onDiscard: skip,
      // A model that blocks the thread keeps newer frames out, and would never learn how far behind it is.
      onNext: (secondsAway, waiting) => (waiting > 0 || secondsAway > strideSeconds() ? catchUp() : undefined),
    });
    return queue;
  }

  /** No loop gets anything from before this frame any more. */
  discardBefore(index: number): void {
    const losses = [...this.#loops].flatMap((loop) => loop.discardBefore(index) ?? []);
    for (const loss of losses.sort((a, b) => a.firstPlace - b.firstPlace)) this.#count(loss);
  }

  end(failure: Error | undefined): void {
    for (const loop of this.#loops) loop.end(failure);
  }

  #open<T extends { index: number }>(
    subscribe: (push: (item: T) => void) => Subscription,
    { onDiscard, ...options }: Omit<QueueOptions<T>, 'onReturn'> & { onDiscard(items: T[]): Loss | undefined },
  ): Queue<T> {
    const unsubscribe = this.#owner.add(subscribe((item) => queue.push(item)));
    const loop: Loop = {
      end: (failure) => queue.end(failure),
      discardBefore: (index) => onDiscard(queue.discard((item) => item.index < index)),
    };
    const onReturn = (): void => {
      unsubscribe();
      this.#loops.delete(loop);
    };
    const queue: Queue<T> = new Queue({ ...options, onReturn });
    this.#loops.add(loop);
    return queue;
  }

  /** Tells the owner of each row of consecutive frames that no other loop has lost before. */
  #count({ frames, firstPlace }: Loss): void {
    const uncounted = frames.slice(Math.max(0, this.#lastLostPlace + 1 - firstPlace));
    if (uncounted.length > 0) this.#lastLostPlace = firstPlace + frames.length - 1;
    let rowStart = 0;
    for (const [at, { index }] of uncounted.entries()) {
      if (uncounted[at + 1]?.index === index + 1) continue;
      this.#owner.onLoss(uncounted[rowStart]!.index, at + 1 - rowStart);
      rowStart = at + 1;
    }
  }
}
