import { assertValid, boolean, callback, fields, integer, number, oneOf } from '../config/check.js';
import { closedError, type MelstreamError } from '../errors.js';
import type { Frame, FrameListener, StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { Layout } from '../plan/layout.js';
import { INDEX, type Rhythm } from '../transport/protocol.js';
import type { Row } from '../transport/row.js';
import { catchRejection, Emitter } from './emitter.js';
import type { Follower, Following } from './follower.js';
import { assertWindowFits } from './limits.js';
import { Listeners } from './listeners.js';
import { Loops } from './loops.js';
import { eachFrame, type Subscription } from './subscription.js';
import type {
  AnalyzerState,
  AnalyzerStats,
  FeatureWindow,
  QueuedWindow,
  SubscribeOptions,
  WindowOptions,
  WindowQueueOptions,
} from './types.js';
import { eachWindow } from './windows.js';

/** Frames before `index` were computed before a subscriber came, and are kept from it. */
export interface Start {
  index: number;
}

/** A subscriber has come, had its first frame, changed its rhythm, or left. */
export type SubscribersChange = 'added' | 'started' | 'rescheduled' | 'removed';

/** What a dispatcher asks of whoever brings it frames. The optional parts are for frames from another thread. */
export interface FrameSupplier<Info> {
  info(): Info;
  badSamples(): number;
  /** Takes an error that no listener is there for. */
  reportUnheard(error: MelstreamError): void;
  /** Fetches the frames that are on their way. */
  catchUp?(): Promise<void>;
  /** Where a subscriber that comes now begins. */
  chooseStart?(): Start;
  /** Resolves once the last frame has been dispatched or dropped, to the index after it. */
  streamEnd?(): Promise<number>;
  onSubscribersChange?(change: SubscribersChange): void;
}

interface Subscriber<S extends Subscription = Subscription> {
  subscription: S;
  /** Present until its first frame. */
  start: Start | undefined;
}

/** Hands frames to subscribers and loops, and counts them. Analyzers, readers and extractors each have one. */
export class Dispatcher<F extends Feature, Info extends StreamInfo<F> = StreamInfo<F>> {
  readonly events: Emitter;
  readonly #supplier: FrameSupplier<Info>;
  readonly #subscribers = new Listeners<Subscriber>();
  readonly #followers = new Listeners<Subscriber<Follower>>();
  readonly #loops: Loops<F>;
  #state: AnalyzerState;
  /** The one that is being handed out. */
  #row: Row | undefined;
  #dispatchedFrames = 0;
  #delivered = 0;
  #dropped = 0;

  constructor(state: AnalyzerState, bufferSeconds: number, supplier: FrameSupplier<Info>) {
    this.#state = state;
    this.#supplier = supplier;
    this.events = new Emitter((error) => supplier.reportUnheard(error));
    this.#loops = new Loops<F>({
      bufferSeconds,
      info: () => this.info,
      dispatchedFrames: () => this.#dispatchedFrames,
      add: (subscription) => this.#add(subscription, this.#subscribers),
      catchUp: () => supplier.catchUp?.(),
      onLoss: (index, count) => {
        this.#delivered -= count;
        this.drop(index, count);
      },
    });
  }

  get state(): AnalyzerState {
    return this.#state;
  }

  get info(): Info {
    return this.#supplier.info();
  }

  get stats(): AnalyzerStats {
    return { delivered: this.#delivered, dropped: this.#dropped, badSamples: this.#supplier.badSamples() };
  }

  subscribe(listener: FrameListener<F>, options: SubscribeOptions = {}): () => void {
    assertValid(listener, 'listener', callback);
    assertValid(options, '', fields<SubscribeOptions>({ reuse: boolean, batchSeconds: number(0, 60) }));
    return this.#add(eachFrame(options, listener), this.#subscribers);
  }

  subscribeWindow(options: WindowOptions<F>, listener: (window: FeatureWindow) => void): () => void {
    this.#assertWindowOptions(options, {});
    assertValid(listener, 'listener', callback);
    return this.#add(
      eachWindow(options, ({ skipped, ...window }) => listener(window)),
      this.#subscribers,
    );
  }

  frames(): AsyncIterableIterator<Frame<F>> {
    return this.#loops.frames();
  }

  windows(options: WindowQueueOptions<F>): AsyncIterableIterator<QueuedWindow> {
    this.#assertWindowOptions(options, { newestOnly: boolean });
    return this.#loops.windows(options);
  }

  follow(follower: Follower): Following {
    return {
      leave: this.#add(follower, this.#followers),
      reschedule: () => this.#supplier.onSubscribersChange?.('rescheduled'),
      notify: (callback) => this.events.guard(callback),
    };
  }

  /** When each subscriber and follower has something to do. */
  rhythms(layout: Layout): Rhythm[] {
    return [...this.#subscribers.items, ...this.#followers.items].map(({ subscription }) =>
      subscription.rhythm(layout),
    );
  }

  /** No subscriber waits for a frame before this one. */
  firstAwaitedIndex(layout: Layout): number {
    return Math.min(...this.#subscribers.items.map(({ subscription }) => subscription.rhythm(layout).index));
  }

  /**
   * Hands out the frame that the row holds. If `close()` has cut it off from its subscriber, it counts as dropped, and
   * no event tells of that.
   */
  dispatch(row: Row, isCutOff = false): void {
    this.#dispatchedFrames++;
    if (isCutOff) this.#dropped++;
    else this.#delivered++;
    if (this.#subscribers.size + this.#followers.size === 0) return;
    this.#row = row;
    this.#subscribers.forEach(this.#deliver);
    this.#followers.forEach(this.#deliver);
  }

  drop(index: number, count: number): void {
    this.#dropped += count;
    this.events.emit('drop', { index, count });
  }

  /** The run has ended: before this frame, or else with the last one that was dispatched. */
  endRun(index?: number): void {
    for (const { subscription } of this.#followers.items) subscription.endRun(index);
  }

  /** After a reset: no loop gets anything from before this frame any more. */
  discardBefore(index: number): void {
    if (this.#state === 'closed') return;
    this.#loops.discardBefore(index);
    for (const { subscription } of this.#followers.items) subscription.discardBefore(index);
  }

  assertOpen(): void {
    if (this.#state === 'closed') throw closedError();
  }

  setState(state: AnalyzerState): void {
    if (this.#state === state || this.#state === 'closed') return;
    this.#state = state;
    this.events.emit('statechange', state);
  }

  /** Ends the loops and says so, because of `failure` if there is one. */
  end(failure?: MelstreamError): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.#loops.end(failure);
    this.#endFollowers(failure);
    if (failure) this.events.report(failure);
    this.events.emit('statechange', 'closed');
  }

  removeSubscribers(): void {
    this.#subscribers.clear();
  }

  /** Of frames and of events alike. */
  removeListeners(): void {
    this.removeSubscribers();
    this.events.close();
  }

  #assertWindowOptions(options: WindowOptions<F>, moreChecks: object): void {
    const feature = oneOf(...Object.keys(this.info.features));
    const count = integer(1, 2 ** 20);
    const checks = { feature, frames: count, stride: count, bandsFirst: boolean, ...moreChecks };
    assertValid(options, '', fields<WindowOptions>(checks, ['feature', 'frames']));
    assertWindowFits(options.feature, options.frames, this.info.features[options.feature].width);
  }

  async #endFollowers(failure: MelstreamError | undefined): Promise<void> {
    this.endRun(await this.#supplier.streamEnd?.());
    for (const { subscription } of this.#followers.items) subscription.end(failure);
    this.#followers.clear();
  }

  #add<S extends Subscription>(subscription: S, list: Listeners<Subscriber<S>>): () => void {
    this.assertOpen();
    const remove = list.add({ subscription, start: this.#supplier.chooseStart?.() });
    this.#supplier.onSubscribersChange?.('added');
    return () => {
      remove();
      this.#supplier.onSubscribersChange?.('removed');
    };
  }

  readonly #deliver = (subscriber: Subscriber): void => {
    const row = this.#row!;
    if (subscriber.start) {
      if (row.stamp[INDEX]! < subscriber.start.index) return;
      subscriber.start = undefined;
      this.#supplier.onSubscribersChange?.('started');
    }
    try {
      catchRejection(subscriber.subscription.take(row), this.events.blame);
    } catch (cause) {
      this.events.blame(cause);
    }
  };
}
