import type { StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { FOLLOW, type Followable } from '../subscriptions/follower.js';
import { Queue } from '../subscriptions/queue.js';
import type { Counted, Detection } from './detector.js';
import { Runs } from './runs.js';

/** The events of an analyzer, a reader or an extractor. They are found as the frames come, and wait for the loop. */
export function detectInStream<F extends Feature, Event extends object>(
  source: Followable & { readonly info: StreamInfo<F> },
  { createDetector, capacity, signal, finish }: Detection<F, Event>,
): AsyncIterableIterator<Counted<Event>> {
  /** For each event, the index of the frame that completed it. */
  const indices = new WeakMap<Event, number>();
  /** Events that were discarded with none behind them in the queue. The next one to come tells of them. */
  let untold = 0;
  let hasLeft = false;

  const queue: Queue<Counted<Event>> = new Queue({
    capacity: () => Math.max(1, capacity(queue.waiting)),
    onOverflow: skip,
    onReturn: leave,
  });
  const runs: Runs<F> = new Runs(
    (firstTime) => createDetector({ ...source.info, firstTime }, emit, notify),
    () => following.reschedule(),
  );
  const following = source[FOLLOW]({
    take: (row) => runs.take(row),
    rhythm: () => runs.rhythm,
    endRun: (index) => runs.end(index),
    discardBefore(index) {
      for (const event of queue.discard((waiting) => indices.get(waiting)! < index)) skip(event);
    },
    end(failure) {
      queue.end(failure);
      // With events still waiting, the signal has yet to be able to end the loop.
      if (queue.waiting.length === 0) leave();
    },
  });
  if (signal?.aborted) queue.return();
  else signal?.addEventListener('abort', queue.return);
  finish?.addEventListener('abort', () => {
    runs.end();
    queue.end();
    leave();
  });
  return queue;

  function emit(event: Event): void {
    const counted = { ...event, skipped: untold };
    untold = 0;
    indices.set(counted, runs.lastIndex);
    queue.push(counted);
  }

  function notify(callback: () => unknown): void {
    if (!hasLeft) following.notify(callback);
  }

  function skip({ skipped }: Counted<Event>): void {
    const [next] = queue.waiting;
    if (next) next.skipped += skipped + 1;
    else untold += skipped + 1;
  }

  function leave(): void {
    hasLeft = true;
    following.leave();
    signal?.removeEventListener('abort', queue.return);
  }
}
