import type { Subscription } from './subscription.js';

/**
 * A subscription that also hears where the frames stop, as `src/events` must. It outlasts `close()`, until the frames
 * that were on their way have come. Only `take` may throw.
 */
export interface Follower extends Subscription {
  /** A run has ended before frame `index`, or else with the last frame. It may be told twice, or after later frames. */
  endRun(index: number | undefined): void;
  /** The app has called `reset()`, and wants nothing that was made of the frames before `index`. */
  discardBefore(index: number): void;
  /** Follows the last `endRun`. */
  end(failure: Error | undefined): void;
}

/** What a follower may ask of its source. */
export interface Following {
  /** Its `rhythm` has changed. */
  reschedule(): void;
  /** Runs a callback of the app's, and reports its failure as a listener's. */
  notify(callback: () => unknown): void;
  leave(): void;
}

/** The key of a method that is no part of the public API. A registered symbol is the same in every bundle. */
export const FOLLOW = Symbol.for('melstream.follow');

/** Every analyzer, reader and extractor. */
export interface Followable {
  [FOLLOW](follower: Follower): Following;
}
