export interface QueueOptions<T> {
  /** How many items may wait now. At least 1. */
  capacity(): number;
  /** The oldest item had no room. */
  onOverflow(lost: T): void;
  /** The consumer has left its loop. */
  onReturn(): void;
  /** The consumer is back for more, after so many seconds. It gets nothing until a returned promise resolves. */
  onNext?(secondsAway: number, waitingItems: number): Promise<void> | undefined;
}

interface Request<T> {
  resolve(result: IteratorResult<T>): void;
  reject(failure: Error): void;
}

/** Turns pushed items into an async iterator. `next` and `return` are bound, so that they work behind a Proxy. */
export class Queue<T> implements AsyncIterableIterator<T> {
  readonly #options: QueueOptions<T>;
  /** Those that nobody has been given yet, oldest first. */
  readonly #items: T[] = [];
  readonly #requests: Request<T>[] = [];
  #lastServedMs = performance.now();
  /** The promises of `onNext` that have yet to resolve. */
  #holds = 0;
  #hasEnded = false;
  #failure: Error | undefined;

  constructor(options: QueueOptions<T>) {
    this.#options = options;
  }

  push(item: T): void {
    if (this.#hasEnded) return;
    this.#items.push(item);
    this.#serve();
    const capacity = this.#options.capacity();
    while (this.#items.length > capacity) this.#options.onOverflow(this.#items.shift()!);
  }

  /** Takes out the oldest items, for as long as they are stale. */
  discard(isStale: (item: T) => boolean): T[] {
    const firstFresh = this.#items.findIndex((item) => !isStale(item));
    return this.#items.splice(0, firstFresh < 0 ? this.#items.length : firstFresh);
  }

  /** Oldest first. */
  get waiting(): readonly T[] {
    return this.#items;
  }

  /** The queued items are still given out. Then the loop ends, or throws `failure`. */
  end(failure?: Error): void {
    this.#hasEnded = true;
    this.#failure = failure;
    this.#serve();
  }

  readonly next = (): Promise<IteratorResult<T>> => {
    const secondsAway = (performance.now() - this.#lastServedMs) / 1000;
    const hold = this.#options.onNext?.(secondsAway, this.#items.length);
    if (hold) this.#holdUntil(hold);
    return new Promise((resolve, reject) => {
      this.#requests.push({ resolve, reject });
      this.#serve();
    });
  };

  readonly return = async (): Promise<IteratorResult<T>> => {
    this.#options.onReturn();
    this.#items.length = 0;
    this.end();
    return { done: true, value: undefined };
  };

  [Symbol.asyncIterator](): this {
    return this;
  }

  async #holdUntil(promise: Promise<void>): Promise<void> {
    this.#holds++;
    await promise;
    this.#holds--;
    this.#serve();
  }

  #serve(): void {
    if (this.#holds > 0 && !this.#hasEnded) return;
    while (this.#requests.length > 0 && this.#items.length > 0) {
      this.#lastServedMs = performance.now();
      this.#requests.shift()!.resolve({ done: false, value: this.#items.shift()! });
    }
    if (!this.#hasEnded) return;
    for (const { resolve, reject } of this.#requests.splice(0)) {
      if (this.#failure) reject(this.#failure);
      else resolve({ done: true, value: undefined });
      this.#failure = undefined;
    }
  }
}
