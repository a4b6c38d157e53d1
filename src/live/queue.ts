/** Turns pushed items into an async iterator. */
export class Queue<T> implements AsyncIterableIterator<T> {
  /** Those that nobody has asked for yet, oldest first. */
  readonly items: T[] = [];
  readonly #requests: ((result: IteratorResult<T> | Promise<IteratorResult<T>>) => void)[] = [];
  readonly #release: () => void;
  #ended = false;
  #failure: Error | undefined;

  /** `release` is called when the consumer leaves its loop. */
  constructor(release: () => void) {
    this.#release = release;
  }

  push(value: T): void {
    const request = this.#requests.shift();
    if (request) request({ done: false, value });
    else this.items.push(value);
  }

  /** The queued items are still given out. Then the loop ends, or throws `failure`. */
  end(failure?: Error): void {
    this.#ended = true;
    this.#failure = failure;
    for (const request of this.#requests.splice(0)) request(this.next());
  }

  async next(): Promise<IteratorResult<T>> {
    if (this.items.length > 0) return { done: false, value: this.items.shift()! };
    if (!this.#ended) return new Promise((resolve) => this.#requests.push(resolve));
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
    return { done: true, value: undefined };
  }

  return(): Promise<IteratorResult<T>> {
    this.#release();
    this.items.length = 0;
    this.end();
    return this.next();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
