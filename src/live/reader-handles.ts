/** The page's side of the readers in Workers. Only the page can tell them of a crash, a pause or a closed context. */
import type { AnalyzerState } from '../subscriptions/types.js';
import type { Failure } from '../transport/calls.js';
import type { Call } from '../transport/reader/caller.js';
import type { FeedStart } from './feed.js';

/** What a `ReaderHandle` really holds. */
export interface Handle extends FeedStart {
  /** From the audio thread, and from the page. */
  transfer: [frames: MessagePort, status: MessagePort];
  /** The page's own. */
  nextIndex: number;
}

/** From the page to a reader. A reader that closes posts 'goodbye' back. */
export type StatusMessage =
  | { kind: 'status'; state: AnalyzerState; microphone: MediaTrackSettings | undefined }
  /** `isFlushed`: the page has asked for the frames that reach past the end of an offline rendering. */
  | { kind: 'closed'; failure: Failure | undefined; isFlushed: boolean }
  /** The audio thread may never send its last message. The frames before `expectedEnd` were computed. */
  | { kind: 'limit-wait'; expectedEnd: number };

export class ReaderHandles {
  readonly #call: Call;
  readonly #statusPorts = new Set<MessagePort>();

  constructor(call: Call) {
    this.#call = call;
  }

  create(start: FeedStart, nextIndex: number): Handle {
    const frames = new MessageChannel();
    const status = new MessageChannel();
    this.#call('connect', frames.port1);
    this.#statusPorts.add(status.port1);
    status.port1.onmessage = () => {
      this.#statusPorts.delete(status.port1);
      status.port1.close();
    };
    const handle: Handle = { ...start, transfer: [frames.port2, status.port2], nextIndex };
    // Vue leaves a frozen object out of its proxies, which could not be posted.
    return Object.freeze(handle);
  }

  tell(message: StatusMessage): void {
    for (const port of this.#statusPorts) port.postMessage(message);
  }

  close(): void {
    for (const port of this.#statusPorts) port.close();
    this.#statusPorts.clear();
  }
}
