import { assertValid, boolean, callback, fields, integer, number, oneOf } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import type { Frame, FrameListener, StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { INDEX, type Rhythm } from '../transport/protocol.js';
import { copyRow, type Row } from '../transport/row.js';
import { Listeners } from './listeners.js';
import { Queue, type QueueOptions } from './queue.js';
import {
  assertWindowFits,
  type EachWindow,
  eachFrame,
  everySeconds,
  MAX_WINDOW_VALUES,
  type Subscription,
} from './subscription.js';
import type {
  AnalyzerEvents,
  AnalyzerState,
  AnalyzerStats,
  FeatureWindow,
  QueuedWindow,
  Subscribable,
  SubscribeOptions,
  WindowOptions,
  WindowQueueOptions,
} from './types.js';

export const DEFAULT_BUFFER_SECONDS = 5;
export const MAX_BUFFER_SECONDS = 600;
export const checkBufferSeconds = number(0.01, MAX_BUFFER_SECONDS);

/** What a facade of any dispatcher shows. */
export const SUBSCRIBABLE_MEMBERS = [
  'state',
  'info',
  'stats',
  'subscribe',
  'subscribeWindow',
  'frames',
  'windows',
  'on',
  'close',
] as const;

/** Frames before `index` were computed before a subscriber came, and are kept from it. */
export interface Start {
  index: number;
}

interface Subscriber {
  subscription: Subscription;
  /** Present until its first frame. */
  start: Start | undefined;
}

/** Hands frames to subscribers and loops, and events to their listeners. A subclass brings the frames. */
export abstract class Dispatcher<F extends Feature> implements Subscribable<F> {
  abstract readonly info: StreamInfo<F>;
  /** Where the current frame is. Each config has its own. */
  protected row!: Row;
  /** Present while the code for windows is on its way. */
  protected loadingWindows: Promise<unknown> | undefined;
  protected readonly counts: AnalyzerStats = { delivered: 0, dropped: 0, badSamples: 0 };
  readonly #bufferSeconds: number;
  readonly #subscribers = new Listeners<Subscriber>();
  readonly #queues = new Set<{ end(failure?: Error): void }>();
  readonly #events = {
    statechange: new Listeners<(detail: never) => unknown>(),
    drop: new Listeners<(detail: never) => unknown>(),
    error: new Listeners<(detail: never) => unknown>(),
  };
  #state: AnalyzerState;
  #isMute = false;
  /** The frames dispatched so far, and which of them a loop lost last. Unlike an index, these never restart. */
  #dispatched = 0;
  #lastLostByLoop = 0;

  constructor(state: AnalyzerState, bufferSeconds: number) {
    this.#state = state;
    this.#bufferSeconds = bufferSeconds;
  }

  abstract close(): Promise<void>;

  get state(): AnalyzerState {
    return this.#state;
  }

  get stats(): AnalyzerStats {
    return { ...this.counts };
  }

  subscribe(listener: FrameListener<F>, options: SubscribeOptions = {}): () => void {
    assertValid(listener, 'listener', callback);
    assertValid(options, '', fields<SubscribeOptions>({ reuse: boolean, batchSeconds: number(0, 60) }));
    return this.#add(eachFrame(options, listener));
  }

  subscribeWindow(options: WindowOptions<F>, listener: (window: FeatureWindow) => void): () => void {
    this.#assertWindowOptions(options, {});
    assertValid(listener, 'listener', callback);
    let isSubscribed = true;
    const subscription = this.#eachWindow(
      options,
      ({ skipped, ...window }) => isSubscribed && !this.#isMute && listener(window),
    );
    const unsubscribe = this.#add(subscription);
    return () => {
      isSubscribed = false;
      unsubscribe();
    };
  }

  frames(): AsyncIterableIterator<Frame<F>> {
    return this.#iterate<Frame<F>>((push) => eachFrame({}, push), {
      capacity: () => Math.ceil(this.#bufferSeconds / this.info.hopDuration),
      onOverflow: ({ index }, waiting) => {
        // Several loops may lose one frame, and it counts once.
        const lost = this.#dispatched - waiting.length;
        if (lost <= this.#lastLostByLoop) return;
        this.#lastLostByLoop = lost;
        this.counts.delivered--;
        this.drop(index, 1);
      },
    });
  }

  windows(options: WindowQueueOptions<F>): AsyncIterableIterator<QueuedWindow> {
    this.#assertWindowOptions(options, { newestOnly: boolean });
    const { feature, frames, stride = 1, newestOnly } = options;
    const strideSeconds = (): number => stride * this.info.hopDuration;
    return this.#iterate<QueuedWindow>((push) => this.#eachWindow(options, push), {
      capacity: () => {
        // With room to spare, so that the oldest is still within the buffer when it is taken.
        const fitInTime = Math.round(this.#bufferSeconds / strideSeconds()) - 1;
        const fitInMemory = MAX_WINDOW_VALUES / (frames * this.info.features[feature].width);
        return newestOnly ? 1 : Math.max(1, Math.floor(Math.min(fitInTime, fitInMemory)));
      },
      onOverflow: (lost, waiting) => {
        waiting[0]!.skipped += lost.skipped + 1;
      },
      // A model that blocks the thread keeps newer frames out, and would never learn how far behind it is.
      onNext: (secondsAway, waiting) => (waiting > 0 || secondsAway > strideSeconds() ? this.catchUp() : undefined),
    });
  }

  on<E extends keyof AnalyzerEvents>(event: E, listener: (detail: AnalyzerEvents[E]) => void): () => void {
    assertValid(event, 'event', oneOf(...Object.keys(this.#events)));
    assertValid(listener, 'listener', callback);
    return this.#events[event].add(listener);
  }

  /** Fetches the frames that are on their way. There is no promise where none can be. */
  protected abstract catchUp(): Promise<void> | undefined;

  /** Gives the code that cuts windows, or fetches it. */
  protected abstract loadWindows(): EachWindow | Promise<EachWindow>;

  /** Takes an error that no listener is there for. */
  protected abstract reportUnheard(error: MelstreamError): void;

  /** Where a subscriber that comes now begins. */
  protected chooseStart(): Start {
    return { index: 0 };
  }

  /** A subscriber has come, had its first frame, or left. */
  protected onSubscribersChange(_change: 'added' | 'started' | 'removed'): void {}

  protected get rhythms(): Rhythm[] {
    const rhythms: Rhythm[] = [];
    this.#subscribers.forEach(({ subscription }) => {
      rhythms.push(subscription.rhythm(this.row.layout));
    });
    return rhythms;
  }

  /** Hands out the frame that the row holds. */
  protected dispatch(): void {
    this.#dispatched++;
    this.counts.delivered++;
    if (this.#subscribers.size > 0) this.#subscribers.forEach(this.#deliver);
  }

  protected drop(index: number, count: number): void {
    this.counts.dropped += count;
    this.#emit('drop', { index, count });
  }

  protected assertOpen(): void {
    if (this.#state === 'closed') throw closedError();
  }

  protected setState(state: AnalyzerState): void {
    if (this.#state === state || this.#state === 'closed') return;
    this.#state = state;
    this.#emit('statechange', state);
  }

  /** Ends the loops and says so, because of `failure` if there is one. */
  protected end(failure?: MelstreamError): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    const endLoops = (): void => {
      for (const queue of this.#queues) queue.end(failure);
    };
    if (this.loadingWindows) this.loadingWindows.then(endLoops);
    else endLoops();
    if (failure) this.report(failure);
    this.#emit('statechange', 'closed');
  }

  protected removeListeners(): void {
    this.#isMute = true;
    this.#subscribers.clear();
    for (const listeners of Object.values(this.#events)) listeners.clear();
  }

  protected report(error: MelstreamError): void {
    if (this.#events.error.size > 0) this.#emit('error', error);
    else this.reportUnheard(error);
  }

  #assertWindowOptions(options: WindowOptions<F>, moreChecks: object): void {
    const feature = oneOf(...Object.keys(this.info.features));
    const count = integer(1, 2 ** 20);
    const checks = { feature, frames: count, stride: count, bandsFirst: boolean, ...moreChecks };
    assertValid(options, '', fields<WindowOptions>(checks, ['feature', 'frames']));
    assertWindowFits(options.feature, options.frames, this.info.features[options.feature].width);
  }

  /** Until the code for windows has come, the frames are kept for it. */
  #eachWindow(given: WindowOptions<F>, listener: (window: QueuedWindow) => unknown): Subscription {
    const options = { ...given };
    const loading = this.loadWindows();
    if (typeof loading === 'function') return loading(options, listener);

    const kept: Row[] = [];
    const subscription: Subscription = {
      take: (row) => kept.push(copyRow(row)),
      rhythm: (layout) => everySeconds(0, layout),
    };
    this.loadingWindows = loading.then(
      (eachWindow) => {
        this.loadingWindows = undefined;
        Object.assign(subscription, eachWindow(options, listener));
        for (const row of kept.splice(0)) this.#give(subscription, row);
        this.onSubscribersChange('started');
      },
      // The subclass has closed with the reason.
      () => {},
    );
    return subscription;
  }

  #add(subscription: Subscription): () => void {
    this.assertOpen();
    const remove = this.#subscribers.add({ subscription, start: this.chooseStart() });
    this.onSubscribersChange('added');
    return () => {
      remove();
      this.onSubscribersChange('removed');
    };
  }

  #iterate<T>(
    subscribe: (push: (item: T) => void) => Subscription,
    options: Omit<QueueOptions<T>, 'onReturn'>,
  ): Queue<T> {
    const unsubscribe = this.#add(subscribe((item) => queue.push(item)));
    const onReturn = (): void => {
      unsubscribe();
      this.#queues.delete(queue);
    };
    const queue: Queue<T> = new Queue({ ...options, onReturn });
    this.#queues.add(queue);
    return queue;
  }

  readonly #deliver = (subscriber: Subscriber): void => {
    if (subscriber.start) {
      if (this.row.stamp[INDEX]! < subscriber.start.index) return;
      subscriber.start = undefined;
      this.onSubscribersChange('started');
    }
    this.#give(subscriber.subscription, this.row);
  };

  #give(subscription: Subscription, row: Row): void {
    try {
      catchRejection(subscription.take(row), this.#blame);
    } catch (cause) {
      this.#blame(cause);
    }
  }

  #emit<E extends keyof AnalyzerEvents>(event: E, detail: AnalyzerEvents[E]): void {
    // The failure of an error listener must not come back to it.
    const onFailure = event === 'error' ? (cause: unknown) => this.reportUnheard(listenerError(cause)) : this.#blame;
    this.#events[event].forEach((listener) => {
      try {
        catchRejection(listener(detail as never), onFailure);
      } catch (cause) {
        onFailure(cause);
      }
    });
  }

  readonly #blame = (cause: unknown): void => this.report(listenerError(cause));
}

function catchRejection(result: unknown, onFailure: (cause: unknown) => void): void {
  const promise = result as PromiseLike<unknown> | undefined;
  if (typeof promise?.then === 'function') promise.then(undefined, onFailure);
}

function listenerError(cause: unknown): MelstreamError {
  const reason = cause instanceof Error ? cause.message : 'see the cause';
  return new MelstreamError('listener-failed', `A listener threw (${reason}). Catch it there.`, { cause });
}

export function closedError(): MelstreamError {
  return new MelstreamError('closed', 'The analyzer, reader or extractor is closed. Create a new one.');
}
