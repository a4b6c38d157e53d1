import type { MelstreamError } from '../errors.js';

/** It is given a promise for the releases that began before it. */
type Release = (earlier: Promise<unknown>) => unknown;

/** All that an analyzer has taken, from the first step of its start, and the one way to give it back. */
export class Lifetime {
  /** Why it ended. */
  reason: MelstreamError | undefined;
  readonly #releases: Release[] = [];
  readonly #waiting = new Set<(reason: MelstreamError) => void>();
  readonly #released: Promise<unknown>[] = [];

  /** Calls `release` at the end, in the reverse order of these calls; or at once, if the end has passed. */
  defer(release: Release): void {
    if (this.reason) this.#run(release);
    else this.#releases.push(release);
  }

  listen(target: EventTarget, type: string, listener: (event: Event) => void, capture = false): void {
    target.addEventListener(type, listener, capture);
    this.defer(() => target.removeEventListener(type, listener, capture));
  }

  /** Waits for `promise`, but not past the end: a prompt, or a call to a dead processor, may never be answered. */
  guard<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.reason) reject(this.reason);
      this.#waiting.add(reject);
      promise.then(resolve, reject).finally(() => this.#waiting.delete(reject));
    });
  }

  /** The first reason stands. Resolves when all is released, and never rejects. */
  async end(reason: MelstreamError): Promise<void> {
    this.reason ??= reason;
    for (const reject of this.#waiting) reject(this.reason);
    this.#waiting.clear();
    while (this.#releases.length > 0) this.#run(this.#releases.pop()!);
    await Promise.all(this.#released);
  }

  /** One release that fails, such as that of a node which its owner has disconnected, must not stop the others. */
  #run(release: Release): void {
    this.#released.push((async () => release(Promise.all(this.#released)))().catch(() => {}));
  }
}
