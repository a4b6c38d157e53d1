import {
  CREDIT_SAMPLES,
  INDEX,
  type MessageFromReader,
  type Rows,
  RUN,
  rowWords,
  type Stream,
  type StreamMessage,
} from '../protocol.js';
import { createRing, RingWriter } from '../ring.js';
import { Connection, EVERY_FRAME } from './connection.js';

/** The audio thread's side of the transport. It never waits for a reader. */
export class Publisher {
  /** Goes out with each frame. The index and the run are kept here; the other fields are the caller's. */
  readonly stamp = new Float64Array(4);
  readonly #connections: Connection[] = [];
  readonly #backlogSamples: number;
  #stream: Stream | undefined;
  #sharedRing: ArrayBufferLike | undefined;
  #writer: RingWriter | undefined;
  /** The stamp and the columns. */
  #parts: Float32Array[] = [];

  /** Without shared memory, at most about `backlogSamples` of audio wait for each reader. */
  constructor(backlogSamples: number) {
    this.#backlogSamples = backlogSamples + CREDIT_SAMPLES;
  }

  /** From now on, frames are the values of `columns`, and belong to `stream`. Returns what the first reader is told. */
  open(stream: Stream, columns: readonly Float32Array[], sharedRing: ArrayBufferLike | undefined): StreamMessage {
    this.#stream = stream;
    this.#sharedRing = sharedRing;
    this.#writer = sharedRing && new RingWriter(sharedRing);
    this.#parts = [new Float32Array(this.stamp.buffer), ...columns];
    for (const connection of this.#connections) this.#introduce(connection);
    return this.#describeStream();
  }

  /** Adds a reader, which gets every frame from the next one on. */
  connect(port: MessagePort): void {
    let bell = 0;
    while (this.#connections.some((other) => other.bell === bell)) bell++;
    const connection = new Connection(port, bell, this.#backlogSamples);
    this.#connections.push(connection);
    port.onmessage = ({ data }) => this.#receive(connection, data);
    if (this.#stream) this.#introduce(connection);
  }

  /** Sends the frames so far. Windows start anew with the next one, so the readers' schedules no longer hold. */
  endRun(): void {
    this.stamp[RUN]!++;
    if (!this.#stream) return;
    for (const connection of this.#connections) connection.setSchedule(EVERY_FRAME, 0);
    this.announce('run-end');
  }

  /** Sends the frames so far, and says that they end a run, or that the app wants nothing more of them. */
  announce(kind: 'run-end' | 'reset'): void {
    for (const connection of this.#connections) {
      connection.sendAll();
      connection.post({ kind, index: this.stamp[INDEX]! });
    }
  }

  write(): void {
    this.#writer?.write(this.#parts);
    for (let at = 0; at < this.#connections.length; at++) this.#connections[at]!.add(this.#parts);
    this.stamp[INDEX]!++;
  }

  /** Wakes the readers that have something to do. */
  endBlock(): void {
    for (let at = 0; at < this.#connections.length; at++) this.#connections[at]!.endBlock();
  }

  /** Keeps the frames that `produce` writes apart from the stream, with the indices that they would have had. */
  collect(produce: (write: () => void) => void): Rows {
    const nextIndex = this.stamp[INDEX]!;
    const frames: Float32Array[][] = [];
    produce(() => {
      frames.push(this.#parts.map((part) => part.slice()));
      this.stamp[INDEX]!++;
    });
    this.stamp[INDEX] = nextIndex;

    const ring = createRing(frames.length + 1, rowWords(this.#stream!.layout), false);
    const writer = new RingWriter(ring);
    const { cursor } = writer;
    for (const parts of frames) writer.write(parts);
    return { ring, cursor };
  }

  /**
   * Tells every reader where the frames ended. The page hears last, as it may then close the context. The ports are
   * closed from their other ends.
   */
  close(tail?: Rows): void {
    for (const connection of [...this.#connections].reverse()) this.#disconnect(connection, tail);
  }

  #introduce(connection: Connection): void {
    connection.open(this.#describeStream(), this.#writer);
    connection.setSchedule(EVERY_FRAME, 0);
  }

  #describeStream(): StreamMessage {
    const shared = this.#sharedRing && { ring: this.#sharedRing, cursor: this.#writer!.cursor };
    return { kind: 'stream', stream: this.#stream!, index: this.stamp[INDEX]!, shared, bell: 0 };
  }

  /** The page's own port also carries its calls, which are of another kind. */
  #receive(connection: Connection, message: MessageFromReader): void {
    switch (message.kind) {
      case 'credit':
        connection.addCredit(message.samples);
        break;
      case 'schedule':
        if (message.run === this.stamp[RUN]) connection.setSchedule(message.rhythms, this.stamp[INDEX]!);
        break;
      case 'catch-up':
        connection.sendAll();
        connection.post({ kind: 'caught-up' });
        break;
      case 'goodbye':
        this.#disconnect(connection);
    }
  }

  #disconnect(connection: Connection, tail?: Rows): void {
    connection.sendAll();
    connection.post({ kind: 'end', index: this.stamp[INDEX]!, tail });
    connection.port.onmessage = null;
    this.#connections.splice(this.#connections.indexOf(connection), 1);
  }
}
