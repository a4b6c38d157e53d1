import { type Remote, transfer } from 'comlink';
import { MelstreamError } from '../errors.js';
import { checkConfigKeys } from '../features/check.js';
import type { Config, Feature } from '../features/index.js';
import type { Control, MissingChannel } from '../transport/control.js';
import type { Announcement } from '../transport/protocol.js';
import { wake } from './context.js';
import { closedError, Feed, type Setup } from './feed.js';
import type { Lifetime } from './lifetime.js';
import type { Handle, News } from './reader.js';
import { planStream, startStream } from './streams.js';
import type { Analyzer, AnalyzerState, ReaderHandle } from './types.js';

/** What a finished start hands over. */
export interface Parts<F extends Feature> {
  features: readonly F[];
  setup: Setup;
  lifetime: Lifetime;
  context: AudioContext;
  port: MessagePort;
  control: Remote<Control>;
  first: Announcement;
}

export class LiveAnalyzer<F extends Feature> extends Feed<F> implements Analyzer<F> {
  readonly #parts: Omit<Parts<F>, 'first'>;
  /** A port to each open reader. */
  readonly #readers = new Set<MessagePort>();
  #configs = 0;
  #paused = false;

  constructor({ first, ...parts }: Parts<F>) {
    const { lifetime, context, port } = parts;
    super(port, parts.setup, first, 'suspended');
    this.#parts = parts;
    this.receiver.follow(first);
    this.#updateState();
    lifetime.listen(context, 'statechange', () => this.#updateState());
    lifetime.listen(port, 'message', (event) => {
      const channelCount = (event as MessageEvent<Partial<MissingChannel> | null>).data?.channelCount;
      if (!channelCount) return;
      const message = `The source has ${channelCount} channel(s), so the chosen one is silent. Lower channel.`;
      this.report(new MelstreamError('no-such-channel', message));
    });
    lifetime.defer(() => this.#finish(lifetime.reason!));
  }

  async configure(config: Config): Promise<void> {
    this.checkOpen();
    checkConfigKeys(config, 'config');
    const { features, context, control } = this.#parts;
    const planned = await planStream(features, config, context, this.setup);
    await this.#call(() => startStream(context, control, planned, ++this.#configs));
  }

  pause(): Promise<void> {
    return this.#setPaused(true);
  }

  async resume(): Promise<void> {
    this.checkOpen();
    await Promise.all([this.#setPaused(false), wake(this.#parts.context)]);
    this.#updateState();
  }

  reset(): Promise<void> {
    return this.#call(() => this.#parts.control.reset());
  }

  close(): Promise<void> {
    return this.#parts.lifetime.end(closedError());
  }

  createReader(): ReaderHandle<F> {
    this.checkOpen();
    const frames = new MessageChannel();
    const news = new MessageChannel();
    this.#parts.control.connect(transfer(frames.port1, [frames.port1]));
    this.#readers.add(news.port1);
    news.port1.onmessage = () => {
      this.#readers.delete(news.port1);
      news.port1.close();
    };
    const { setup, stream, state } = this;
    const handle: Handle = { transfer: [frames.port2, news.port2], setup, stream, state };
    return handle;
  }

  /** Once this resolves, every frame from before the call has been delivered. */
  async #call(call: () => Promise<unknown>): Promise<void> {
    this.checkOpen();
    if (this.#parts.context.state === 'closed') throw closedError();
    await this.#parts.lifetime.guard(call());
    this.receiver.drain();
  }

  #setPaused(paused: boolean): Promise<void> {
    return this.#call(() => {
      const answer = this.#parts.control.setPaused(paused);
      this.#paused = paused;
      this.#updateState();
      return answer;
    });
  }

  #updateState(): void {
    const contextState = this.#parts.context.state as AnalyzerState;
    const state = this.#paused ? 'paused' : contextState;
    if (state === 'closed' || state === this.state) return;
    this.#tellReaders({ state });
    this.setState(state);
  }

  #tellReaders(news: News): void {
    for (const port of this.#readers) port.postMessage(news);
  }

  #finish(reason: MelstreamError): void {
    const failure = reason.code === 'closed' || reason.code === 'aborted' ? undefined : reason;
    this.#tellReaders({ state: 'closed', failure: failure && { code: failure.code, message: failure.message } });
    for (const port of this.#readers) port.close();
    this.end(failure);
  }
}
