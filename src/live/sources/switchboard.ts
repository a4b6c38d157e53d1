import { closedError, MelstreamError } from '../../errors.js';
import type { Call } from '../../transport/reader/caller.js';
import type { LifeCycle } from '../machine/life-cycle.js';
import type { CallId } from '../machine/state.js';
import type { Lifetime } from '../resources/lifetime.js';
import { openSource } from './open.js';
import { type AudioSource, isStream, type SourceFacts, type SourceHost, type SourceOptions } from './types.js';

/** What the sources of one analyzer are connected to. */
export interface SwitchboardParts {
  lifeCycle: LifeCycle;
  lifetime: Lifetime;
  /** The processor. */
  node: AudioNode;
  call: Call;
  isContextGiven: boolean;
}

/** A source, from the call that asks for it until it is discarded. */
interface Line {
  source: AudioSource;
  options: SourceOptions;
  lifetime: Lifetime;
  /** What the source feeds, once it is being opened. */
  input?: AudioNode;
  facts?: SourceFacts;
}

const sourceIds = new WeakMap<object, number>();
let nextSourceId = 0;

/** Does the machine's effects on sources, and tells it what becomes of them. It decides nothing itself. */
export class Switchboard {
  /** Of the attached source. They last beyond the close. */
  facts: SourceFacts = {};
  readonly #parts: SwitchboardParts;
  readonly #lines = new Map<CallId, Line>();
  /** Of the attached source, with the channel that is in force. Absent before the first. */
  #options: SourceOptions | undefined;

  constructor(parts: SwitchboardParts) {
    this.#parts = parts;
    parts.lifetime.defer(() => this.#lines.clear());
    parts.lifeCycle.handle({
      'open-source': ({ id }) => this.#open(id),
      'reopen-microphone': ({ id }) => {
        this.#add(id, 'microphone', this.#options!);
        this.#open(id);
      },
      'attach-source': ({ id }) => this.#attach(this.#lines.get(id)!),
      'release-microphone': ({ id }) => this.#lines.get(id)!.lifetime.end(closedError()),
      'discard-source': ({ id }) => {
        this.#lines.get(id)!.lifetime.end(closedError());
        this.#lines.delete(id);
      },
    });
  }

  /** Resolves when the source is the one that is heard, or a later one is. */
  setSource(source: AudioSource, options: SourceOptions): Promise<void> {
    const { lifeCycle, lifetime } = this.#parts;
    return lifeCycle.call((call) => {
      if (!lifetime.reason) this.#add(call, source, { ...options });
      return { kind: 'set-source', call, isMicrophone: source === 'microphone' };
    });
  }

  #add(id: CallId, source: AudioSource, options: SourceOptions): void {
    this.#lines.set(id, { source, options, lifetime: this.#parts.lifetime.createChild() });
  }

  async #open(id: CallId): Promise<void> {
    const { lifeCycle } = this.#parts;
    const line = this.#lines.get(id)!;
    try {
      const options = { ...line.options, channel: this.#expectedChannel() };
      const opening = openSource(line.source, options, this.#createHost(id, line));
      line.facts = opening instanceof Promise ? await opening : opening;
    } catch (cause) {
      lifeCycle.send({ kind: 'source-failed', id, error: connectionFailure(cause) });
      return;
    }
    lifeCycle.send({ kind: 'source-opened', id });
  }

  /** The latest choice, that of a source still on its way included. A microphone must be asked for enough channels. */
  #expectedChannel(): number | undefined {
    const chosen = [...this.#lines.values()].findLast(({ options }) => options.channel !== undefined);
    return chosen?.options.channel ?? this.#options?.channel;
  }

  #createHost(id: CallId, line: Line): SourceHost {
    const { lifeCycle, node, isContextGiven } = this.#parts;
    // A later source feeds a node of its own. So it can be refused while the current one runs on untouched.
    line.input = this.#options ? node.context.createGain() : node;
    return {
      input: line.input,
      context: node.context as AudioContext,
      isContextGiven,
      lifetime: line.lifetime,
      isPaused: () => lifeCycle.state.isPauseAsked,
      onSilence(message) {
        lifeCycle.send({ kind: 'source-silent', id, error: new MelstreamError('source-silent', message) });
      },
      onInterruption(isInterrupted) {
        lifeCycle.send({ kind: 'source-interrupted', id, isInterrupted });
      },
      onEnd(message) {
        lifeCycle.send({ kind: 'source-failed', id, error: new MelstreamError('source-ended', message) });
      },
    };
  }

  #attach({ source, options, lifetime, input, facts }: Line): void {
    const { node, call } = this.#parts;
    if (input && input !== node) {
      input.connect(node);
      lifetime.defer(() => input.disconnect());
    }
    const channel = options.channel ?? this.#options?.channel;
    this.#options = { ...options, channel };
    // A microphone that was chosen during a pause has not been opened yet.
    this.facts = facts ?? { microphone: this.facts.microphone };
    call('setSource', { id: idOf(source), channel, isMono: isMono(source, this.facts) });
  }
}

/** Each opening of the microphone is a source of its own. */
function idOf(source: AudioSource): number {
  if (source === 'microphone') return nextSourceId++;
  if (!sourceIds.has(source)) sourceIds.set(source, nextSourceId++);
  return sourceIds.get(source)!;
}

function isMono(source: AudioSource, { microphone }: SourceFacts): boolean {
  const tracks = isStream(source) ? source.getAudioTracks().map((track) => track.getSettings()) : [microphone];
  return tracks.every((settings) => settings?.channelCount === 1);
}

function connectionFailure(cause: unknown): MelstreamError {
  if (cause instanceof MelstreamError) return cause;
  const remedy = "Pass a node that has an output, or a stream at the context's sample rate";
  return new MelstreamError('source-unavailable', `The source cannot be connected (${cause}). ${remedy}.`, { cause });
}
