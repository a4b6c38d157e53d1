import { eachWindow } from '../clip/windows.js';
import { assertValid, rule } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import { createFacade } from '../subscriptions/facade.js';
import type { EachWindow } from '../subscriptions/subscription.js';
import type { AnalyzerState } from '../subscriptions/types.js';
import type { Failure } from '../transport/calls.js';
import { PortReader, READER_MEMBERS, type ReaderStart } from './port-reader.js';
import type { Reader, ReaderHandle } from './types.js';

/** What a `ReaderHandle` really holds. */
export interface Handle extends ReaderStart {
  /** From the audio thread, and from the page: only the page can tell of a crash or a closed context. */
  transfer: [frames: MessagePort, status: MessagePort];
  /** The page's own. */
  nextIndex: number;
}

/** From the page to a reader. A reader that closes posts 'goodbye' back. */
export type StatusMessage =
  | { kind: 'status'; state: AnalyzerState; microphone: MediaTrackSettings | undefined }
  /** `isFlushed`: the page has asked for the frames that reach past the end of an offline rendering. */
  | { kind: 'closed'; failure: Failure | undefined; isFlushed: boolean; nextIndex: number };

const checkHandle = rule('a handle from createReader() that has not been opened', (value) => {
  const { transfer, stream } = Object(value) as Partial<Handle>;
  return stream !== undefined && transfer?.[0] instanceof MessagePort && transfer.length === 2;
});

/**
 * Opens a handle from `analyzer.createReader()`, usually in a Worker. Subscribe before you next `await`.
 *
 * @example
 * self.onmessage = ({ data }) => openReader(data).subscribe((frame) => console.log(frame.time));
 */
export function openReader<F extends Feature = Feature>(handle: ReaderHandle<F>): Reader<F> {
  assertValid(handle, 'handle', checkHandle);
  return createFacade(new WorkerReader<F>(handle as Handle), READER_MEMBERS);
}

class WorkerReader<F extends Feature> extends PortReader<F> {
  readonly #framesPort: MessagePort;
  readonly #statusPort: MessagePort;
  #closing: Promise<void> | undefined;

  constructor(handle: Handle) {
    const [framesPort, statusPort] = handle.transfer.splice(0) as Handle['transfer'];
    super(framesPort, handle);
    this.#framesPort = framesPort;
    this.#statusPort = statusPort;
    // An offline context may render before it hears of this reader. What it renders until then is lost.
    if (handle.isOffline) this.receiver.nextIndex = handle.nextIndex;
    statusPort.onmessage = ({ data }) => this.#receiveStatus(data);
    framesPort.onmessageerror = () => {
      const message = "This worker cannot share memory with the page. Use transport: 'messages'.";
      this.#close(new MelstreamError('shared-memory-unavailable', message));
    };
  }

  close(): Promise<void> {
    return this.#close();
  }

  protected loadWindows(): EachWindow {
    return eachWindow;
  }

  async #receiveStatus(message: StatusMessage): Promise<void> {
    if (message.kind === 'status') {
      this.setStatus(message.state, message.microphone);
      return;
    }
    // The frames come by another port, and may be further behind.
    const { failure, isFlushed, nextIndex } = message;
    await this.receiver.finish(nextIndex);
    if (isFlushed) this.receiver.deliverTail();
    this.#close(failure && new MelstreamError(failure.code, failure.message));
  }

  #close(failure?: MelstreamError): Promise<void> {
    this.#closing ??= this.#disconnect();
    this.stop(failure);
    return this.#closing;
  }

  async #disconnect(): Promise<void> {
    this.#statusPort.postMessage({ kind: 'goodbye' });
    this.#statusPort.close();
    this.receiver.post({ kind: 'goodbye' });
    await this.receiver.finish();
    this.#framesPort.close();
  }
}
