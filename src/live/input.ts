import { MelstreamError } from '../errors.js';
import { download } from '../features/download.js';
import { closedError } from '../subscriptions/dispatcher.js';
import type { Call } from '../transport/calls.js';
import { unwrap } from './context.js';
import { explain } from './explain.js';
import type { Lifetime } from './lifetime.js';
import { openMicrophone } from './microphone.js';
import { type AudioSource, isNode, type SourceOptions } from './options.js';
import type { Source, SourceHost } from './source.js';

/** What the analyzer is told of its source, and is asked. */
export interface InputOwner {
  isPaused(): boolean;
  onChange(): void;
  onSilence(error: MelstreamError): void;
  onEnd(error: MelstreamError, lifetime: Lifetime): void;
}

/** A source that `open` has made ready. */
export interface OpenSource extends Source {
  given: AudioSource;
  options: SourceOptions;
  lifetime: Lifetime;
  isInterrupted: boolean;
}

const sourceIds = new WeakMap<object, number>();
let nextSourceId = 0;

/** The processor's input, and the one source that feeds it. */
export class Input {
  readonly node: AudioNode;
  readonly call: Call;
  current: OpenSource | undefined;
  /** As the calls that have had their turn left it. */
  isPaused = false;
  #owner: InputOwner | undefined;
  /** What happened during the start, when nobody could be listening. */
  #earlySilence: MelstreamError | undefined;
  readonly #lifetime: Lifetime;
  readonly #isContextGiven: boolean;

  constructor(node: AudioNode, call: Call, lifetime: Lifetime, isContextGiven: boolean) {
    this.node = node;
    this.call = call;
    this.#lifetime = lifetime;
    this.#isContextGiven = isContextGiven;
  }

  /** Whether the microphone is off for a pause. */
  get isReleased(): boolean {
    return this.current?.lifetime.reason !== undefined;
  }

  setOwner(owner: InputOwner): void {
    this.#owner = owner;
    const silence = this.#earlySilence;
    if (silence) setTimeout(() => this.#lifetime.reason ?? owner.onSilence(silence));
  }

  /** Does all that may take long or be refused, while the current source runs on. */
  async open(given: AudioSource, options: SourceOptions, input = this.node): Promise<OpenSource> {
    const lifetime = this.#lifetime.createChild();
    const source = { given, options, lifetime, isInterrupted: false } as OpenSource;
    const context = this.node.context as AudioContext;
    const host: SourceHost = {
      input,
      context,
      isContextGiven: this.#isContextGiven,
      lifetime,
      isPaused: () => this.#owner?.isPaused() ?? false,
      onSilence: (message) => this.#reportSilence(new MelstreamError('source-silent', message)),
      onInterruption: (isInterrupted) => {
        source.isInterrupted = isInterrupted;
        this.#owner?.onChange();
      },
      onEnd: (message) => this.#reportEnd(new MelstreamError('source-ended', message), lifetime),
    };
    try {
      return Object.assign(source, await lifetime.guard(openSource(given, options, host)));
    } catch (error) {
      lifetime.end(closedError());
      throw error;
    }
  }

  /** Replaces the current source. If it throws, that one runs on. */
  async connect(source: OpenSource): Promise<void> {
    if (source.lifetime.reason) throw source.lifetime.reason;
    try {
      source.connect();
    } catch (cause) {
      source.lifetime.end(closedError());
      throw await explain('connectionFailure', cause);
    }
    this.release();
    this.current = source;
    this.call('setSource', { id: idOf(source.given), channel: source.options.channel });
    this.#owner?.onChange();
  }

  release(): void {
    this.current?.lifetime.end(closedError());
  }

  #reportSilence(error: MelstreamError): void {
    if (this.#owner) this.#owner.onSilence(error);
    else this.#earlySilence = error;
  }

  #reportEnd(error: MelstreamError, lifetime: Lifetime): void {
    if (this.#owner) this.#owner.onEnd(error, lifetime);
    else this.#lifetime.end(error);
  }
}

async function openSource(given: AudioSource, options: SourceOptions, host: SourceHost): Promise<Source> {
  if (given === 'microphone') return openMicrophone(options, host);
  const needsWatching = 'mediaStream' in given || 'mediaElement' in given;
  if (isNode(given) && unwrap(given.context) === host.context && !needsWatching) {
    const node = given as AudioNode;
    const connect = (): void => {
      node.connect(host.input);
      host.lifetime.defer(() => node.disconnect(host.input));
    };
    return { connect };
  }
  const { openOtherSource } = await download(() => import('./other-sources.js'));
  return openOtherSource(given, host);
}

/** Each opening of the microphone is a source of its own. */
function idOf(source: AudioSource): number {
  if (source === 'microphone') return nextSourceId++;
  if (!sourceIds.has(source)) sourceIds.set(source, nextSourceId++);
  return sourceIds.get(source)!;
}
