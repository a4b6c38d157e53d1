import { rule } from '../config/check.js';
import { type ErrorCode, MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import { Feed, type Setup, type StreamOutline } from './feed.js';
import type { AnalyzerState, Reader, ReaderHandle } from './types.js';

/** What a `ReaderHandle` really holds. */
export interface Handle {
  /** From the audio thread, and from the page: only the page can tell of a crash or a closed context. */
  transfer: [frames: MessagePort, news: MessagePort];
  setup: Setup;
  stream: StreamOutline;
  state: AnalyzerState;
}

/** From the page to a reader. Cloning an error would lose its code. */
export interface News {
  state: AnalyzerState;
  failure?: { code: ErrorCode; message: string };
}

/** Opens a handle from `analyzer.createReader()`, usually in a Worker. Subscribe before you next `await`. */
export function openReader<F extends Feature = Feature>(handle: ReaderHandle<F>): Reader<F> {
  rule('a handle from createReader() that has not been opened', (value) => {
    const { transfer, stream } = Object(value) as Partial<Handle>;
    return stream !== undefined && transfer?.[0] instanceof MessagePort && transfer.length === 2;
  })(handle, 'handle');
  return new WorkerReader(handle as Handle);
}

class WorkerReader<F extends Feature> extends Feed<F> {
  readonly #ports: MessagePort[];

  constructor({ transfer, setup, stream, state }: Handle) {
    const [frames, news] = transfer.splice(0) as Handle['transfer'];
    super(frames, setup, stream, state);
    this.#ports = [frames, news];
    news.onmessage = ({ data: { state, failure } }: MessageEvent<News>) => {
      if (state !== 'closed') return this.setState(state);
      this.receiver.drain();
      this.#end(failure && new MelstreamError(failure.code, failure.message));
    };
    frames.onmessageerror = () => {
      const message = "This worker cannot share memory with the page. Use transport: 'messages'.";
      this.#end(new MelstreamError('shared-memory-unavailable', message));
    };
  }

  async close(): Promise<void> {
    this.#end();
  }

  #end(failure?: MelstreamError): void {
    for (const port of this.#ports.splice(0)) {
      port.postMessage(null);
      port.close();
    }
    this.end(failure);
  }
}
