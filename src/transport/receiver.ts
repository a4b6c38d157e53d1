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
const BATCH_FRAMES = 4;

/** A reader's side of the transport. It is woken by the audio thread, and never by a timer. */
export class Receiver {
  readonly #port: MessagePort;
  readonly #recipient: Recipient;
  /** Starts a new task. Unlike a timer, it is not throttled in a background tab. */
  readonly #later: MessageChannel | undefined;
  /** If not, the audio thread says by message when to look in the shared ring. */
  readonly #canWait = typeof Atomics.waitAsync === 'function';
  #scheduled = false;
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
    this.#later = new MessageChannel();
    this.#later.port1.onmessage = this.#pump;
    if (!this.#canWait) port.postMessage(2 * RECEIPT_SAMPLES);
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
    else this.#schedule();
  }

  /** Delivers the frames that have arrived, and no later ones: a slow listener would never get to their end. */
  drain(limit = this.#ring?.available ?? 0): void {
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
    this.#scheduled = false;
    const deadline = performance.now() + TASK_MS;
    do {
      this.drain(BATCH_FRAMES);
      if (!this.#ring || (this.#canWait ? this.#ring.wait()?.then(this.#pump) : !this.#ring.available)) return;
    } while (performance.now() < deadline);
    this.#schedule();
  };

  #schedule(): void {
    if (!this.#scheduled) this.#later?.port2.postMessage(null);
    this.#scheduled = true;
  }

  #receive(delivery: Delivery): void {
    if (delivery === null || 'byteLength' in delivery) {
      if (delivery) this.#ring = new RingReader(delivery, this.#ring!.cursor);
      this.#owed += messageCost(this.#row!.layout);
      if (this.#owed >= RECEIPT_SAMPLES) {
        this.#port.postMessage(this.#owed);
        this.#owed = 0;
      }
      if (delivery) this.drain();
      else this.#schedule();
    } else if (delivery.layout) {
      // Anything else is the reply to a control call, which the page's own port also carries.
      this.follow(delivery);
    }
  }

  #skipTo(index: number): void {
    const expected = this.#nextIndex ?? index;
    this.#nextIndex = index;
    if (index > expected && !this.#closed) this.#recipient.drop(expected, index - expected);
  }
}
