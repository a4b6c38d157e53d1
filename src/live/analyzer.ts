import { assertValid, boolean, fields, number } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import { checkConfigKeys } from '../features/check.js';
import { download } from '../features/download.js';
import type { Config, Feature } from '../features/index.js';
import { closedError } from '../subscriptions/dispatcher.js';
import type { EachWindow } from '../subscriptions/subscription.js';
import type { AnalyzerState } from '../subscriptions/types.js';
import type { Call } from '../transport/calls.js';
import type { MissingChannelMessage } from '../transport/control.js';
import type { StreamMessage } from '../transport/protocol.js';
import { nextTask, waitBriefly } from '../transport/reader/waiting.js';
import { contextClosedError, offlineLength, wake } from './context.js';
import { explain } from './explain.js';
import type { Input } from './input.js';
import type { Lifetime } from './lifetime.js';
import { type AudioSource, assertSource, type SourceOptions } from './options.js';
import { PortReader } from './port-reader.js';
import type { Handle, StatusMessage } from './reader.js';
import { SerialQueue } from './serial-queue.js';
import { assertBufferFits, createBuffer, planStream, startStream } from './streams.js';
import type { Analyzer, PauseOptions, ReaderHandle, Setup } from './types.js';

/** What `createAnalyzer` has opened. */
export interface Resources {
  lifetime: Lifetime;
  context: AudioContext;
  port: MessagePort;
  call: Call;
  input: Input;
}

const loadSwitching = () => download(() => import('./switching.js'));
let loadedEachWindow: EachWindow | undefined;

/** The page's own reader, which also controls the processor and the source. */
export class LiveAnalyzer<F extends Feature> extends PortReader<F> implements Analyzer<F> {
  readonly #features: readonly F[];
  readonly #lifetime: Lifetime;
  readonly #context: AudioContext;
  readonly #call: Call;
  readonly #input: Input;
  readonly #calls = new SerialQueue();
  /** The status port of each open reader. */
  readonly #readers = new Set<MessagePort>();
  /** What the latest call has asked for. It may still be waiting for its turn. */
  #isPauseAsked = false;
  #waitingFlushes = 0;
  /** An offline context has finished, and `flush` can still give its last frames. */
  #hasRendered = false;
  /** An offline context's 'complete' event. It follows the promise of `startRendering()`, which its state may not. */
  readonly #completion: Promise<unknown>;
  /** One for all subscriptions, as two imports of one module may resolve in either order. */
  #windowsDownload: Promise<EachWindow> | undefined;

  constructor(features: readonly F[], setup: Setup, first: StreamMessage, resources: Resources) {
    const { lifetime, context, port, call, input } = resources;
    const isOffline = offlineLength(context) !== undefined;
    super(port, { setup, stream: first.stream, state: 'suspended', isOffline });
    this.#features = features;
    this.#lifetime = lifetime;
    this.#context = context;
    this.#call = call;
    this.#input = input;
    this.#completion = new Promise((resolve) => lifetime.listen(context, 'complete', resolve));

    // Before there are frames: a change of microphone would hand out those that wait, and nobody listens yet.
    this.setStatus('suspended', input.current!.microphone);
    this.receiver.receive(first);
    input.setOwner({
      isPaused: () => this.#isPauseAsked,
      onChange: () => this.#updateStatus(),
      onSilence: (error) => this.report(error),
      // A `setSource` that is under way may yet replace the source.
      onEnd: (error, source) => this.#calls.run(async () => (source.reason ? undefined : lifetime.end(error))),
    });
    lifetime.listen(context, 'statechange', () => this.#updateStatus());
    lifetime.listen(port, 'message', (event) => this.#reportMissingChannel((event as MessageEvent).data));
    lifetime.defer(() => this.#finish(lifetime.reason!));
    this.#updateStatus();
  }

  async configure(config: Config): Promise<void> {
    this.assertOpen();
    assertValid(config, 'config', checkConfigKeys);
    // Planning starts now, as the caller may change its config later.
    const planning = planStream(this.#features, config, this.#context);
    planning.catch(() => {});
    await this.#inTurn(async () => {
      const planned = await planning;
      await assertBufferFits(planned.layout, this.setup);
      const ring = createBuffer(planned.layout, this.setup);
      await startStream(this.#context, this.#call, planned, ring, this.stream.id + 1);
    });
  }

  async setSource(source: AudioSource, options: SourceOptions = {}): Promise<void> {
    assertSource(source, options);
    const given = { ...options };
    await this.#inTurn(async () => {
      const { setSource } = await loadSwitching();
      await setSource(this.#input, source, given);
    });
  }

  async pause(options: PauseOptions = {}): Promise<void> {
    assertValid(options, '', fields<PauseOptions>({ releaseMicrophone: boolean }));
    const { releaseMicrophone } = options;
    const pausing = this.#inTurn(async () => {
      this.#input.isPaused = true;
      await this.#call('setPaused', true);
      if (!releaseMicrophone) return;
      if (this.#input.current!.given !== 'microphone') throw await explain('noMicrophoneToRelease');
      this.#input.release();
      this.#updateStatus();
    });
    this.#askPause(true);
    await pausing;
  }

  async resume(): Promise<void> {
    const resuming = this.#inTurn(async () => {
      this.#input.isPaused = false;
      if (!this.#input.isReleased) return this.#call('setPaused', false);
      const { switchSource } = await loadSwitching();
      return switchSource(this.#input, 'microphone', this.#input.current!.options);
    });
    this.#askPause(false);
    // Safari lets a context start only inside a gesture, so this cannot wait for its turn.
    await Promise.all([resuming, this.state !== 'closed' && wake(this.#context)]);
    this.#updateStatus();
  }

  async flush(): Promise<void> {
    this.#waitingFlushes++;
    try {
      await this.#inTurn(() => this.#call('flush'));
    } catch (error) {
      if (!this.#hasRendered) throw error;
    } finally {
      this.#waitingFlushes--;
    }
    this.receiver.deliverTail();
  }

  reset(): Promise<void> {
    return this.#inTurn(() => this.#call('reset'));
  }

  mediaTime(time: number): number | undefined {
    assertValid(time, 'time', number(-1e9, 1e9));
    return this.#input.current!.mediaTime?.(time);
  }

  close(): Promise<void> {
    this.#hasRendered = false;
    const closing = this.#lifetime.end(closedError());
    this.stop();
    return closing;
  }

  createReader(): ReaderHandle<F> {
    this.assertOpen();
    const frames = new MessageChannel();
    const status = new MessageChannel();
    this.#call('connect', frames.port1);
    this.#readers.add(status.port1);
    status.port1.onmessage = () => {
      this.#readers.delete(status.port1);
      status.port1.close();
    };
    const { setup, stream, state, isOffline } = this;
    const { nextIndex } = this.receiver;
    const handle: Handle = { transfer: [frames.port2, status.port2], setup, stream, state, isOffline, nextIndex };
    // Vue leaves a frozen object out of its proxies, which could not be posted.
    return Object.freeze(handle);
  }

  protected loadWindows(): EachWindow | Promise<EachWindow> {
    if (loadedEachWindow) return loadedEachWindow;
    this.#windowsDownload ??= download(() => import('../clip/windows.js')).then(({ eachWindow }) => {
      loadedEachWindow = eachWindow;
      return eachWindow;
    });
    this.#windowsDownload.catch((error) => this.#lifetime.end(error));
    return this.#windowsDownload;
  }

  /** Runs a job after those of the earlier calls. Once it resolves, every frame from before it has been delivered. */
  #inTurn(job: () => Promise<unknown>): Promise<void> {
    return this.#calls.run(async () => {
      this.assertOpen();
      await this.#lifetime.guard(Promise.all([job(), this.loadingWindows]));
      this.poll();
      this.forgetSchedule();
    });
  }

  #askPause(isAsked: boolean): void {
    this.#isPauseAsked = isAsked;
    this.#updateStatus();
  }

  #updateStatus(): void {
    if (this.#lifetime.reason) return;
    if (this.#context.state === 'closed') {
      if (this.isOffline) this.#finishRendering();
      else this.#lifetime.end(contextClosedError());
      return;
    }
    const { isInterrupted, microphone } = this.#input.current!;
    let state: AnalyzerState = this.#context.state;
    if (this.#isPauseAsked || this.#input.isReleased) state = 'paused';
    else if (state === 'running' && isInterrupted) state = 'interrupted';
    this.#tellReaders({ kind: 'status', state, microphone });
    this.setStatus(state, microphone);
  }

  #reportMissingChannel({ kind, channelCount }: MissingChannelMessage): void {
    if (kind !== 'missing-channel') return;
    const message = `The source has ${channelCount} channel(s), so the chosen one is silent. Lower channel.`;
    this.report(new MelstreamError('no-such-channel', message));
  }

  async #finishRendering(): Promise<void> {
    const [isWhole] = await Promise.all([this.receiver.finish(), this.loadingWindows, waitBriefly(this.#completion)]);
    if (!isWhole) return this.#lifetime.end(await explain('unfinishedRendering'));
    // The code that awaits `startRendering()` may be about to call `flush`.
    await nextTask();
    if (this.#lifetime.reason) return;
    if (this.#waitingFlushes > 0) this.receiver.deliverTail();
    if (this.#lifetime.reason) return;
    this.#hasRendered = true;
    this.#lifetime.end(closedError());
  }

  #tellReaders(message: StatusMessage): void {
    for (const port of this.#readers) port.postMessage(message);
  }

  /** Resolves when `stats` are final. */
  #finish(reason: MelstreamError): Promise<unknown> {
    const failure = reason.code === 'closed' || reason.code === 'aborted' ? undefined : reason;
    const nextIndex = this.nextIndexAt(this.#context.currentTime);
    this.#tellReaders({
      kind: 'closed',
      failure: failure && { code: failure.code, message: failure.message },
      isFlushed: this.receiver.hasDeliveredTail,
      nextIndex,
    });
    for (const port of this.#readers) port.close();
    if (failure) this.poll();
    if (this.#hasRendered) this.end();
    else this.stop(failure);
    return this.receiver.finish(nextIndex);
  }
}
