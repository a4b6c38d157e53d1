import { type Announcement, INDEX, messageCost, RECEIPT_SAMPLES, type Receipt, type Stream } from './protocol.js';
import { RingWriter } from './ring.js';

interface Outlet {
  readonly port: MessagePort;
  credit: number;
  /** Whether frames were written since its last message. */
  behind: boolean;
}

/** The audio thread's side of the transport. It never waits for a reader. */
export class Publisher {
  /** Goes out with each frame. The index is kept here; the other fields are the caller's. */
  readonly stamp = new Float64Array(4);
  readonly #outlets: Outlet[] = [];
  readonly #firstCredit: number;
  readonly #shared: boolean;
  #stream: Stream | undefined;
  #writer: RingWriter | undefined;
  #parts: Float32Array[] = [];
  #cost = 0;
  #unsent = 0;

  /** Without shared memory, at most about `backlogSamples` of audio wait for each reader. */
  constructor(shared: boolean, backlogSamples: number) {
    this.#shared = shared;
    // A reader of shared memory needs messages only if it cannot wait on the ring, and then it asks for them.
    this.#firstCredit = shared ? 0 : backlogSamples + RECEIPT_SAMPLES;
  }

  /** From now on, frames are the values of `columns`, and belong to `stream`. */
  open(stream: Stream, columns: readonly Float32Array[]): Announcement {
    this.#stream = stream;
    this.#writer = new RingWriter(stream.ring);
    this.#parts = [new Float32Array(this.stamp.buffer), ...columns];
    this.#cost = messageCost(stream.layout);
    const announcement = this.#announcement();
    for (const { port } of this.#outlets) port.postMessage(announcement);
    return announcement;
  }

  /** Adds a reader, which gets every frame from the next one on. */
  connect(port: MessagePort): void {
    const outlet = { port, credit: this.#firstCredit, behind: false };
    this.#outlets.push(outlet);
    port.onmessage = ({ data }: MessageEvent<Receipt>) => {
      if (data === null) this.#outlets.splice(this.#outlets.indexOf(outlet), 1);
      // The page's own port also carries its control calls.
      if (typeof data !== 'number') return;
      outlet.credit += data;
      if (outlet.behind) this.#send(outlet);
    };
    if (this.#stream) port.postMessage(this.#announcement());
  }

  write(): void {
    const writer = this.#writer!;
    writer.write(this.#parts);
    this.stamp[INDEX]!++;
    if (++this.#unsent === writer.capacity) this.flush();
  }

  /** Lets the readers know of the frames written since the last call. */
  flush(): void {
    if (this.#unsent === 0) return;
    this.#unsent = 0;
    if (this.#shared) this.#writer!.wakeReaders();
    for (let at = 0; at < this.#outlets.length; at++) this.#send(this.#outlets[at]!);
  }

  /** The ports are closed from their other ends. */
  close(): void {
    for (const { port } of this.#outlets.splice(0)) port.onmessage = null;
  }

  #send(outlet: Outlet): void {
    outlet.behind = outlet.credit <= 0;
    if (outlet.behind) return;
    outlet.credit -= this.#cost;
    outlet.port.postMessage(this.#shared ? null : this.#stream!.ring);
  }

  #announcement(): Announcement {
    return { ...this.#stream!, cursor: this.#writer!.cursor, index: this.stamp[INDEX]! };
  }
}
