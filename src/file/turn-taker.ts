/** About half of a frame at 60 Hz. */
const TURN_MS = 8;

/** Cuts long work into short tasks, so that the page goes on drawing and answering. */
export class TurnTaker {
  /** Unlike a timer, a message is not slowed down in a tab that is hidden. */
  readonly #channel = new MessageChannel();
  readonly #lifetime: AbortSignal;
  #turnStart = performance.now();
  #resume = (): void => {};

  constructor(lifetime: AbortSignal) {
    this.#lifetime = lifetime;
    if (lifetime.aborted) this.#close();
    lifetime.addEventListener('abort', () => this.#close());
  }

  /** If this turn has had its time, a promise that resolves in a new task. */
  giveWayIfDue(): Promise<void> | undefined {
    this.#lifetime.throwIfAborted();
    if (performance.now() - this.#turnStart < TURN_MS) return undefined;
    return new Promise((resolve) => {
      this.#resume = resolve;
      this.#channel.port1.onmessage = () => {
        this.#turnStart = performance.now();
        resolve();
      };
      this.#channel.port2.postMessage(undefined);
    });
  }

  /** Work that waits goes on, to find that it is over and to release what it holds. */
  #close(): void {
    this.#channel.port1.close();
    this.#resume();
  }
}
