import { assertValid, rule } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import { createFacade } from '../subscriptions/facade.js';
import { Feed } from './feed.js';
import type { Handle, StatusMessage } from './reader-handles.js';
import type { Reader, ReaderHandle } from './types.js';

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
  const reader = new WorkerReader<F>(handle as Handle);
  return createFacade(reader.feed.dispatcher, {
    poll: () => reader.feed.receiver.drain(),
    close: () => reader.close(),
  });
}

/** A feed that follows what the page says of its analyzer. */
class WorkerReader<F extends Feature> {
  readonly feed: Feed<F>;
  readonly #framesPort: MessagePort;
  readonly #statusPort: MessagePort;
  #closing: Promise<void> | undefined;

  constructor(handle: Handle) {
    const [framesPort, statusPort] = handle.transfer.splice(0) as Handle['transfer'];
    this.feed = new Feed(framesPort, handle);
    this.#framesPort = framesPort;
    this.#statusPort = statusPort;
    // An offline context may render before it hears of this reader. What it renders until then is lost.
    if (handle.isOffline) this.feed.receiver.nextIndex = handle.nextIndex;
    statusPort.onmessage = ({ data }) => this.#receiveStatus(data);
    framesPort.onmessageerror = () => {
      const message = "This worker cannot share memory with the page. Use transport: 'messages'.";
      this.close(new MelstreamError('shared-memory-unavailable', message));
    };
  }

  close(failure?: MelstreamError): Promise<void> {
    this.#closing ??= this.#disconnect();
    this.feed.stop(failure);
    return this.#closing;
  }

  #receiveStatus(message: StatusMessage): void {
    switch (message.kind) {
      case 'status':
        this.feed.setStatus(message.state, message.microphone);
        break;
      case 'closed':
        this.#followClose(message);
        break;
      case 'limit-wait':
        this.feed.receiver.limitWait(message.expectedEnd);
    }
  }

  async #followClose({ failure, isFlushed }: Extract<StatusMessage, { kind: 'closed' }>): Promise<void> {
    const { receiver } = this.feed;
    // The frames come by another port, and may be further behind.
    await receiver.ended;
    if (isFlushed) receiver.deliverTail();
    this.close(failure && new MelstreamError(failure.code, failure.message));
  }

  async #disconnect(): Promise<void> {
    const { receiver } = this.feed;
    this.#statusPort.postMessage({ kind: 'goodbye' });
    this.#statusPort.close();
    receiver.post({ kind: 'goodbye' });
    // A SharedWorker may outlive the page and its audio thread, and nothing would tell it.
    await receiver.limitWait();
    this.#framesPort.close();
  }
}
