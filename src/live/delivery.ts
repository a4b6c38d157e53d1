import { CANCELLING, warn } from '../config/advice.js';
import { MelstreamError } from '../errors.js';
import { type Feature, isMeter } from '../features/index.js';
import type { AnalyzerState } from '../subscriptions/types.js';
import type { ChannelMessage } from '../transport/control.js';
import type { StreamMessage } from '../transport/protocol.js';
import { nextTask, waitBriefly } from '../transport/reader/waiting.js';
import { Feed } from './feed.js';
import type { LifeCycle } from './machine/life-cycle.js';
import type { Processor } from './processor.js';
import { type Handle, ReaderHandles } from './reader-handles.js';
import type { Lifetime } from './resources/lifetime.js';
import type { Switchboard } from './sources/switchboard.js';
import type { Setup } from './types.js';

/** What `createAnalyzer` has opened. */
export interface AnalyzerParts {
  lifeCycle: LifeCycle;
  lifetime: Lifetime;
  context: AudioContext;
  processor: Processor;
  switchboard: Switchboard;
}

/** Does the machine's effects on those who listen: the page's subscribers, and the readers in Workers. */
export class Delivery<F extends Feature> {
  readonly feed: Feed<F>;
  readonly #parts: AnalyzerParts;
  readonly #readers: ReaderHandles;
  /** An offline context's 'complete' event. It follows the promise of `startRendering()`, which its state may not. */
  readonly #completion: Promise<unknown>;
  /** The frames that had been computed at the end, as far as the page can tell. */
  #expectedEnd = 0;

  constructor(parts: AnalyzerParts, setup: Setup, first: StreamMessage) {
    const { lifeCycle, lifetime, context, processor, switchboard } = parts;
    const { microphone } = switchboard.facts;
    this.#parts = parts;
    this.#readers = new ReaderHandles(processor.call);
    this.#completion = new Promise((resolve) => lifetime.listen(context, 'complete', resolve));
    this.feed = new Feed(processor.node.port, {
      setup: { ...setup, ...(microphone && { microphone }) },
      stream: first.stream,
      state: 'suspended',
      isOffline: lifeCycle.state.isOffline,
    });
    const { receiver } = this.feed;
    receiver.receive(first);

    lifetime.listen(processor.node.port, 'message', (event) => this.#reportChannels((event as MessageEvent).data));
    // `close()` resolves when `stats` are final.
    lifetime.defer(() => receiver.ended.then(() => this.#readers.close()));
    lifeCycle.handle({
      announce: ({ state }) => this.#announce(state),
      report: ({ error }) => this.#report(error),
      'report-later': ({ error }) => nextTask().then(() => this.#report(error)),
      'deliver-frames': () => {
        receiver.drain();
        this.feed.forgetSchedule();
      },
      'deliver-tail': () => receiver.deliverTail(),
      drain: () => this.#drain(),
      'end-stream': ({ failure, keepsListeners }) => this.#endStream(failure, keepsListeners),
      'remove-listeners': () => this.feed.stop(),
      'limit-wait': () => {
        this.#readers.tell({ kind: 'limit-wait', expectedEnd: this.#expectedEnd });
        receiver.limitWait(this.#expectedEnd);
      },
    });
  }

  createReader(): Handle {
    this.feed.dispatcher.assertOpen();
    return this.#readers.create(this.feed.position, this.feed.receiver.nextIndex);
  }

  #announce(state: AnalyzerState): void {
    const { microphone } = this.#parts.switchboard.facts;
    this.#readers.tell({ kind: 'status', state, microphone });
    this.feed.setStatus(state, microphone);
  }

  #report(error: MelstreamError): void {
    const { dispatcher } = this.feed;
    if (dispatcher.state !== 'closed') dispatcher.events.report(error);
  }

  #reportChannels({ kind, channelCount }: ChannelMessage): void {
    const fact = `The source has ${channelCount} channel(s)`;
    if (kind === 'missing-channel') {
      this.#report(new MelstreamError('no-such-channel', `${fact}, so the chosen one is silent. Lower channel.`));
    } else if (kind === 'extra-channels') {
      this.#report(new MelstreamError('invalid-input', `${fact}, and the meters read the first 6. Mix it to 5.1.`));
    } else if (kind === 'opposed-channels') {
      const readsMix = !Object.keys(this.feed.dispatcher.info.features).every(isMeter);
      if (readsMix) warn(CANCELLING);
    }
  }

  async #drain(): Promise<void> {
    const { receiver } = this.feed;
    // A processor that came too late for the rendering sends nothing.
    receiver.limitWait();
    const [isWhole] = await Promise.all([receiver.ended, waitBriefly(this.#completion)]);
    // The code that awaits `startRendering()` may be about to call `flush`.
    await nextTask();
    this.#parts.lifeCycle.send({ kind: 'drained', isWhole });
  }

  #endStream(failure: MelstreamError | undefined, keepsListeners: boolean): void {
    const { receiver, dispatcher } = this.feed;
    this.#expectedEnd = this.feed.nextIndexAt(this.#parts.context.currentTime);
    this.#readers.tell({
      kind: 'closed',
      failure: failure && { code: failure.code, message: failure.message },
      isFlushed: receiver.hasDeliveredTail,
    });
    if (failure) receiver.drain();
    if (keepsListeners) dispatcher.end();
    else this.feed.stop(failure);
  }
}
