import {
  CREDIT_SAMPLES,
  type EndMessage,
  type FramesMessage,
  INDEX,
  type MessageFromReader,
  type MessageToReader,
  type Rhythm,
  type Rows,
  RUN,
  type Stream,
  type StreamMessage,
} from '../protocol.js';
import { RingReader } from '../ring.js';
import type { PackedRow } from '../row.js';
import { nextTask, waitBriefly } from './waiting.js';

/** What a receiver tells its owner. None of these may throw. */
export interface ReceiverCallbacks {
  /** The next frames belong to this stream. Returns where to put them. */
  onStream(stream: Stream): PackedRow;
  /** The audio thread has woken this reader, and frames follow. */
  onWake(): void;
  /** The row holds a frame. */
  onFrame(): void;
  onDrop(index: number, count: number): void;
  /** A run ended before frame `index`. With shared memory, frames of the next may have been delivered already. */
  onRunEnd(index: number): void;
  /** The app has called `reset()`. The frames before `index` have all been delivered or dropped. */
  onReset(index: number): void;
}

/** A reader that has fallen behind lets other tasks run after this long. */
const TASK_MS = 50;
const FRAMES_BETWEEN_CLOCK_READINGS = 4;

/** A reader's side of the transport. It is woken by the audio thread, and never by a timer. */
export class Receiver {
  /** The index of the frame that should come next. At first that is whichever frame does. */
  nextIndex = Number.POSITIVE_INFINITY;
  hasDeliveredTail = false;
  /** Resolves to true at the stream's last message, or to false if `limitWait` gives up on it. */
  readonly ended: Promise<boolean>;
  readonly #port: MessagePort;
  readonly #callbacks: ReceiverCallbacks;
  /** If not, the audio thread says by message when to look in the shared ring. */
  readonly #canWait = typeof Atomics.waitAsync === 'function';
  /** The calls of `catchUp` that wait for an answer, oldest first. */
  readonly #catchingUp: (() => void)[] = [];
  #sharedRing: RingReader | undefined;
  #bell = 0;
  #row: PackedRow | undefined;
  #tail: Rows | undefined;
  #owedSamples = 0;
  /** Counts messages and frames alike. With shared memory, either may keep coming without the other. */
  #arrivals = 0;
  #isReading = false;
  #hasEnded = false;
  #resolveEnded!: (hasLastMessage: boolean) => void;
  #endSleep: (() => void) | undefined;

  constructor(port: MessagePort, callbacks: ReceiverCallbacks) {
    this.#port = port;
    this.#callbacks = callbacks;
    this.ended = new Promise((resolve) => {
      this.#resolveEnded = resolve;
    });
    port.onmessage = ({ data }) => this.receive(data);
  }

  /** The page's own port also carries other kinds, such as the answers to its calls. */
  receive(message: MessageToReader): void {
    this.#arrivals++;
    switch (message.kind) {
      case 'stream':
        this.#follow(message);
        break;
      case 'frames':
        this.#receiveFrames(message);
        break;
      case 'caught-up':
        this.#catchingUp.shift()?.();
        break;
      case 'run-end':
        this.drain();
        this.#callbacks.onRunEnd(message.index);
        break;
      case 'reset':
        this.drain();
        this.#callbacks.onReset(message.index);
        break;
      case 'end':
        this.#end(message);
    }
  }

  /** The frames that wait in shared memory. Without it, nobody here can know. */
  get waitingFrames(): number | undefined {
    return this.#sharedRing?.available;
  }

  /** Delivers the frames that wait in shared memory, and no later ones: a slow listener would never get to their end. */
  drain(): void {
    if (this.#sharedRing) this.#read(this.#sharedRing, this.#sharedRing.available);
  }

  /** Resolves, in a later task, when the frames so far have been delivered. */
  async catchUp(): Promise<void> {
    if (this.#sharedRing || this.#hasEnded) {
      await nextTask();
      this.drain();
      return;
    }
    this.post({ kind: 'catch-up' });
    await new Promise<void>((resolve) => this.#catchingUp.push(resolve));
  }

  setSchedule(rhythms: Rhythm[]): void {
    if (this.#row) this.post({ kind: 'schedule', run: this.#row.stamp[RUN]!, rhythms });
  }

  post(message: MessageFromReader): void {
    this.#port.postMessage(message);
  }

  /** Delivers the frames that reach past the end of an offline rendering, if it has ended and they are still here. */
  deliverTail(): void {
    const tail = this.#tail;
    this.#tail = undefined;
    if (!tail) return;
    this.hasDeliveredTail = true;
    this.#readRows(tail);
  }

  /** Counts the frames before `index` that have not come as lost. */
  skipTo(index: number): void {
    const expected = this.nextIndex;
    this.nextIndex = index;
    if (index > expected) this.#callbacks.onDrop(expected, index - expected);
  }

  /**
   * For an audio thread that may be gone, which no message can tell: gives up on the last message once nothing has
   * come for a while. The frames before `expectedEnd` that have not come are then lost.
   */
  async limitWait(expectedEnd = 0): Promise<void> {
    let arrivalsBefore: number | undefined;
    while (!this.#hasEnded && this.#arrivals !== arrivalsBefore) {
      arrivalsBefore = this.#arrivals;
      await waitBriefly(this.ended);
    }
    if (this.#hasEnded) return;
    this.#stop();
    if (expectedEnd > this.nextIndex) this.skipTo(expectedEnd);
    this.#resolveEnded(false);
  }

  #follow({ stream, index, shared, bell }: StreamMessage): void {
    this.drain();
    this.skipTo(index);
    if (shared && !this.#row) {
      if (!this.#canWait) this.post({ kind: 'credit', samples: 0 });
      nextTask().then(() => this.#readSharedMemory());
    }
    this.#wakeSelf();
    this.#bell = bell;
    this.#sharedRing = shared && new RingReader(shared.ring, shared.cursor);
    this.#row = this.#callbacks.onStream(stream);
  }

  #receiveFrames({ rows, cost }: FramesMessage): void {
    this.#owedSamples += cost;
    if (this.#owedSamples >= CREDIT_SAMPLES) {
      this.post({ kind: 'credit', samples: this.#owedSamples });
      this.#owedSamples = 0;
    }
    if (rows) {
      this.#callbacks.onWake();
      this.#readRows(rows);
    } else {
      this.#wakeSelf();
    }
  }

  #end({ index, tail }: EndMessage): void {
    this.#stop();
    this.skipTo(index);
    this.#tail = tail;
    this.#resolveEnded(true);
  }

  #stop(): void {
    this.drain();
    this.#wakeSelf();
    this.#sharedRing = undefined;
    this.#hasEnded = true;
    for (const resolve of this.#catchingUp.splice(0)) resolve();
  }

  async #readSharedMemory(): Promise<void> {
    while (this.#sharedRing) {
      const ring = this.#sharedRing;
      const wakes = ring.countWakes(this.#bell);
      const deadline = performance.now() + TASK_MS;
      this.#callbacks.onWake();
      while (ring.available > 0 && performance.now() < deadline) this.#read(ring, FRAMES_BETWEEN_CLOCK_READINGS);

      const sleeping = ring.available === 0 ? this.#sleep(ring, wakes) : undefined;
      await (sleeping ?? nextTask());
    }
  }

  /** Resolves at the next wake. There is no promise if that has already come. */
  #sleep(ring: RingReader, wakes: number): Promise<unknown> | undefined {
    if (this.#canWait) return ring.wait(this.#bell, wakes);
    return new Promise<void>((resolve) => {
      this.#endSleep = resolve;
    });
  }

  #wakeSelf(): void {
    if (this.#canWait) this.#sharedRing?.interrupt(this.#bell);
    else this.#endSleep?.();
  }

  #readRows({ ring, cursor }: Rows): void {
    this.#read(new RingReader(ring, cursor), Number.POSITIVE_INFINITY);
  }

  #read(ring: RingReader, limit: number): void {
    // A listener that polls must not have the row change under the listeners after it.
    if (this.#isReading) return;
    this.#isReading = true;
    const { words, stamp } = this.#row!;
    for (let count = 0; count < limit && ring.read(words); count++) {
      this.skipTo(stamp[INDEX]!);
      this.nextIndex++;
      this.#arrivals++;
      this.#callbacks.onFrame();
    }
    this.#isReading = false;
  }
}
