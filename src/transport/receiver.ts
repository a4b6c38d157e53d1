import { type Announcement, type Delivery, INDEX, messageCost, RECEIPT_SAMPLES, type Stream } from './protocol.js';
import { RingReader } from './ring.js';
import type { Row } from './row.js';

/** What a receiver tells its owner. None of these may throw. */
export interface Recipient {
  /** The next frames belong to this stream. Returns where to put them. */
  stream(stream: Stream): Row;
  /** The row holds a frame. */
  frame(): void;
  drop(index: number, count: number): void;
}

/** A reader that has fallen behind catches up in batches, and lets other tasks run once this long has passed. */
const TASK_MS = 50;
const BATCH_FRAMES = 32;

/** A reader's side of the transport. It is woken by the audio thread, and never by a timer. */
export class Receiver {
  readonly #port: MessagePort;
  readonly #recipient: Recipient;
  /** Starts a new task. Unlike a timer, it is not throttled in a background tab. */
  readonly #later: MessageChannel | undefined;
  #ring: RingReader | undefined;
  #row: Row | undefined;
  #nextIndex: number | undefined;
  #owed = 0;
  #closed = false;

  constructor(port: MessagePort, shared: boolean, recipient: Recipient) {
    this.#port = port;
    this.#recipient = recipient;
    port.onmessage = ({ data }) => this.#receive(data);
    if (!shared) return;
    if (typeof Atomics.waitAsync === 'function') {
      this.#later = new MessageChannel();
      this.#later.port1.onmessage = this.#pump;
    } else port.postMessage(2 * RECEIPT_SAMPLES);
  }

  /** Finishes the current stream and moves on to the announced one. */
  follow(announcement: Announcement): void {
    const previous = this.#ring;
    this.drain();
    this.#skipTo(announcement.index);
    if (this.#closed) return;
    this.#ring = new RingReader(announcement.ring, announcement.cursor);
    this.#row = this.#recipient.stream(announcement);
    if (previous) previous.interrupt();
    else this.#later?.port2.postMessage(null);
  }

  /** Delivers the frames that have arrived. */
  drain(limit = Number.POSITIVE_INFINITY): void {
    for (let count = 0; count < limit && this.#ring?.read(this.#row!.words); count++) {
      const index = this.#row!.stamp[INDEX]!;
      this.#skipTo(index);
      this.#nextIndex = index + 1;
      if (!this.#closed) this.#recipient.frame();
    }
  }

  /** The port is its owner's to close. */
  close(): void {
    this.#closed = true;
    this.#ring?.interrupt();
    this.#ring = undefined;
    this.#port.onmessage = null;
    this.#later?.port1.close();
  }

  readonly #pump = (): void => {
    const deadline = performance.now() + TASK_MS;
    do {
      this.drain(BATCH_FRAMES);
      if (!this.#ring || this.#ring.wait()?.then(this.#pump)) return;
    } while (performance.now() < deadline);
    this.#later!.port2.postMessage(null);
  };

  #receive(delivery: Delivery): void {
    if (delivery === null || 'byteLength' in delivery) {
      if (delivery) this.#ring = new RingReader(delivery, this.#ring!.cursor);
      this.#owed += messageCost(this.#row!.layout);
      if (this.#owed >= RECEIPT_SAMPLES) {
        this.#port.postMessage(this.#owed);
        this.#owed = 0;
      }
      this.drain();
      // The page's own port also carries the replies to its control calls.
    } else if (delivery.layout) this.follow(delivery);
  }

  #skipTo(index: number): void {
    const expected = this.#nextIndex ?? index;
    this.#nextIndex = index;
    if (index > expected && !this.#closed) this.#recipient.drop(expected, index - expected);
  }
}
