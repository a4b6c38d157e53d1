import type { MelstreamError } from '../../errors.js';

/** It is given a promise for the releases that began before it. */
type Release = (earlier: Promise<unknown>) => unknown;

/** All that an analyzer or a source has taken, from the first step of its start, and the one way to give it back. */
export class Lifetime {
  /** Why it ended. */
  reason: MelstreamError | undefined;
  readonly #releases: Release[] = [];
  readonly #waiting = new Set<(reason: MelstreamError) => void>();
  readonly #released: Promise<unknown>[] = [];

  /** Calls `release` at the end, in the reverse order of these calls; or at once, if the end has passed. */
  defer(release: Release): void {
    if (this.reason) this.#released.push(this.#run(release));
    else this.#releases.push(release);
  }

  listen(target: EventTarget, type: string, listener: (event: Event) => void, capture = false): void {
    target.addEventListener(type, listener, capture);
    this.defer(() => target.removeEventListener(type, listener, capture));
  }

  /** A lifetime that ends with this one, or sooner. */
  createChild(): Lifetime {
    const child = new Lifetime();
    const endChild = (): Promise<void> => child.end(this.reason!);
    this.defer(endChild);
    child.defer(() => {
      const place = this.#releases.indexOf(endChild);
      if (place >= 0) this.#releases.splice(place, 1);
    });
    return child;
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
    while (this.#releases.length > 0) {
      const release = this.#releases.pop()!;
      this.#released.push(this.#run(release));
    }
    await Promise.all(this.#released);
  }

  async #run(release: Release): Promise<void> {
    const earlier = Promise.all(this.#released);
    try {
      await release(earlier);
    } catch {
      // One release that fails, such as that of a node which its owner has disconnected, must not stop the others.
    }
  }
}
