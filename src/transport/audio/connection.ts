import {
  type FramesMessage,
  type MessageToReader,
  type Rhythm,
  rowWords,
  type Stream,
  type StreamMessage,
  shortestStride,
} from '../protocol.js';
import { createRing, RingWriter } from '../ring.js';

/** A message has room for the frames of a usual block of 128 samples, and of what the resampler held over. */
const BLOCK_SAMPLES = 160;

export const EVERY_FRAME: Rhythm[] = [{ index: 0, stride: 1 }];

/** The audio thread's end of one reader. `add` and `endBlock` run for each block, and allocate nothing. */
export class Connection {
  readonly port: MessagePort;
  readonly bell: number;
  readonly #backlogSamples: number;
  readonly #message: FramesMessage = { kind: 'frames', rows: undefined, cost: 0 };
  #sharedRing: RingWriter | undefined;
  /** Without shared memory: the rows of the next message. */
  #ownRing: RingWriter | undefined;
  #rowWords = 0;
  #hopSamples = 0;
  /** For each rhythm, its stride, and the frames to go until its next wake. */
  #rhythms: { stride: number; framesLeft: number }[] = [];
  #unsentFrames = 0;
  #isDue = false;
  /** A reader of shared memory needs messages only if it cannot wait on the ring, and then it sends credit. */
  #hasSentCredit = false;
  /** Input samples that the reader has been sent and has not paid back. */
  #debt = 0;

  constructor(port: MessagePort, bell: number, backlogSamples: number) {
    this.port = port;
    this.bell = bell;
    this.#backlogSamples = backlogSamples;
  }

  post(message: MessageToReader): void {
    this.port.postMessage(message);
  }

  /** Moves on to another stream. `setSchedule` must follow. */
  open(message: Omit<StreamMessage, 'bell'>, sharedRing: RingWriter | undefined): void {
    const { layout }: Stream = message.stream;
    this.sendAll();
    this.#sharedRing = sharedRing;
    this.#rowWords = rowWords(layout);
    this.#hopSamples = Math.max(1, Math.round(layout.hopDuration * layout.inputRate));
    this.post({ ...message, bell: this.bell });
  }

  setSchedule(rhythms: readonly Rhythm[], nextIndex: number): void {
    this.sendAll();
    this.#rhythms = rhythms.map(({ index, stride }) => {
      const framesBefore = (((index - nextIndex) % stride) + stride) % stride;
      // The `| 0` keeps it an integer for V8, which would otherwise box it.
      return { stride, framesLeft: (framesBefore + 1) | 0 };
    });
    if (this.#sharedRing) return;
    const capacity = shortestStride(rhythms) - 1 + Math.ceil(BLOCK_SAMPLES / this.#hopSamples);
    const ring = createRing(capacity, this.#rowWords, false);
    this.#ownRing = new RingWriter(ring);
    this.#message.rows = { ring, cursor: this.#ownRing.cursor };
  }

  addCredit(samples: number): void {
    this.#hasSentCredit = true;
    this.#debt -= samples;
    this.endBlock();
  }

  /** Takes a frame, which any shared ring already has. */
  add(parts: readonly Float32Array[]): void {
    this.#ownRing?.write(parts);
    this.#unsentFrames++;
    for (let at = 0; at < this.#rhythms.length; at++) {
      const rhythm = this.#rhythms[at]!;
      if (--rhythm.framesLeft > 0) continue;
      rhythm.framesLeft = rhythm.stride;
      this.#isDue = true;
    }
    if (this.#unsentFrames !== this.#ownRing?.capacity) return;
    this.#isDue = true;
    this.endBlock();
  }

  /** Wakes the reader if it has something to do, unless it is too far behind to be sent more. */
  endBlock(): void {
    if (this.#isDue && this.#debt < this.#backlogSamples) this.sendAll();
  }

  /** Lets the reader have every frame so far. */
  sendAll(): void {
    const frames = this.#unsentFrames;
    this.#unsentFrames = 0;
    this.#isDue = false;
    if (frames === 0) return;
    if (this.#sharedRing && !this.#hasSentCredit) {
      this.#sharedRing.wake(this.bell);
      return;
    }
    const message = this.#message;
    message.cost = Math.min(frames, this.#ownRing?.capacity ?? frames) * this.#hopSamples;
    this.#debt += message.cost;
    this.post(message);
    if (message.rows) message.rows.cursor = this.#ownRing!.cursor;
  }
}
