import { boolean, callback, fields, integer, oneOf } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import { describeStream, type Frame, type FrameListener } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { BAD_SAMPLES, type Stream } from '../transport/protocol.js';
import { Receiver } from '../transport/receiver.js';
import { createRow, type Row } from '../transport/row.js';
import { Listeners } from './listeners.js';
import { Queue } from './queue.js';
import { eachFrame, eachWindow, type Subscription } from './subscriptions.js';
import type * as Live from './types.js';

/** The part of `info` that no config changes. */
export type Setup = Pick<Live.AnalyzerInfo, 'transport' | 'bufferSeconds' | 'microphone'>;

/** A stream, as far as it is known before its frames come. */
export type StreamOutline = Omit<Stream, 'ring'>;

interface Subscriber {
  prepare: Subscription;
  /** Absent from a change of config until its first frame. */
  deliver: (() => void) | undefined;
}

/** Hands the frames from one port to any number of listeners: what an analyzer and a Worker's reader share. */
export abstract class Feed<F extends Feature> implements Live.Reader<F> {
  protected readonly receiver: Receiver;
  protected readonly setup: Setup;
  protected stream!: StreamOutline;
  readonly #subscribers = new Listeners<Subscriber>();
  readonly #queues = new Set<Queue<Frame<F>>>();
  readonly #events = {
    statechange: new Listeners<(detail: never) => void>(),
    drop: new Listeners<(detail: never) => void>(),
    error: new Listeners<(detail: never) => void>(),
  };
  readonly #stats: Live.AnalyzerStats = { delivered: 0, dropped: 0, badSamples: 0 };
  #state: Live.AnalyzerState;
  #info!: Live.AnalyzerInfo<F>;
  #row!: Row;

  constructor(port: MessagePort, setup: Setup, stream: StreamOutline, state: Live.AnalyzerState) {
    this.setup = setup;
    this.#state = state;
    this.#adopt(stream);
    this.receiver = new Receiver(port, setup.transport === 'shared-memory', {
      stream: (next) => (next.id === this.stream.id ? this.#row : this.#adopt(next)),
      frame: () => {
        this.#stats.delivered++;
        this.#stats.badSamples = this.#row.stamp[BAD_SAMPLES]!;
        this.#subscribers.forEach(this.#deliver);
      },
      drop: (index, count) => this.#drop(index, count),
    });
  }

  abstract close(): Promise<void>;

  get state(): Live.AnalyzerState {
    return this.#state;
  }

  get info(): Live.AnalyzerInfo<F> {
    return this.#info;
  }

  get stats(): Live.AnalyzerStats {
    return { ...this.#stats };
  }

  subscribe(listener: FrameListener<F>, options: { reuse?: boolean } = {}): () => void {
    callback(listener, 'listener');
    fields<typeof options>({ reuse: boolean })(options, '');
    return this.#add(eachFrame(listener, options.reuse ?? false));
  }

  subscribeWindow(options: Live.WindowOptions<F>, listener: (window: Live.FeatureWindow) => void): () => void {
    const feature = oneOf(...Object.keys(this.#info.features));
    const count = integer(1, 2 ** 20);
    const checks = { feature, frames: count, stride: count, bandsFirst: boolean };
    fields<Live.WindowOptions>(checks, ['feature', 'frames'])(options, '');
    callback(listener, 'listener');
    return this.#add(eachWindow(options, listener));
  }

  frames(): AsyncIterableIterator<Frame<F>> {
    const unsubscribe = this.subscribe((frame) => {
      queue.push(frame);
      const capacity = Math.ceil(this.setup.bufferSeconds / this.#info.hopDuration);
      while (queue.items.length > capacity) this.#drop(queue.items.shift()!.index, 1);
    });
    const queue: Queue<Frame<F>> = new Queue(() => {
      unsubscribe();
      this.#queues.delete(queue);
    });
    this.#queues.add(queue);
    return queue;
  }

  on<E extends keyof Live.AnalyzerEvents>(event: E, listener: (detail: Live.AnalyzerEvents[E]) => void): () => void {
    oneOf(...Object.keys(this.#events))(event, 'event');
    callback(listener, 'listener');
    return this.#events[event].add(listener);
  }

  protected checkOpen(): void {
    if (this.#state === 'closed') throw closedError();
  }

  protected setState(state: Live.AnalyzerState): void {
    if (this.#state === state || this.#state === 'closed') return;
    this.#state = state;
    this.#emit('statechange', state);
  }

  /** Closes the feed, because of `failure` if there is one. */
  protected end(failure?: MelstreamError): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.receiver.close();
    this.#subscribers.clear();
    for (const queue of this.#queues) queue.end(failure);
    if (failure) this.report(failure);
    this.#emit('statechange', 'closed');
  }

  protected report(error: MelstreamError): void {
    if (this.#events.error.size > 0) this.#emit('error', error);
    else if (error.code === 'listener-failed') reportError(error.cause);
    else console.error(error);
  }

  #adopt({ id, layout, kernel }: StreamOutline): Row {
    this.stream = { id, layout, kernel };
    this.#info = { ...describeStream<F>(layout, kernel), ...this.setup };
    this.#row = createRow(layout);
    this.#subscribers.forEach((subscriber) => {
      subscriber.deliver = undefined;
    });
    return this.#row;
  }

  #add(prepare: Subscription): () => void {
    this.checkOpen();
    return this.#subscribers.add({ prepare, deliver: prepare(this.#row) });
  }

  readonly #deliver = (subscriber: Subscriber): void => {
    try {
      subscriber.deliver ??= subscriber.prepare(this.#row);
      subscriber.deliver();
    } catch (cause) {
      this.#blame(cause);
    }
  };

  #drop(index: number, count: number): void {
    this.#stats.dropped += count;
    this.#emit('drop', { index, count });
  }

  #emit<E extends keyof Live.AnalyzerEvents>(event: E, detail: Live.AnalyzerEvents[E]): void {
    this.#events[event].forEach((listener) => {
      try {
        listener(detail as never);
      } catch (cause) {
        if (event === 'error') reportError(cause);
        else this.#blame(cause);
      }
    });
  }

  #blame(cause: unknown): void {
    const reason = cause instanceof Error ? cause.message : 'see the cause';
    this.report(new MelstreamError('listener-failed', `A listener threw (${reason}). Catch it there.`, { cause }));
  }
}

export function closedError(): MelstreamError {
  return new MelstreamError('closed', 'The analyzer or reader is closed. Create a new one.');
}
