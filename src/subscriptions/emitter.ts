import { assertValid, callback, oneOf } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import { Listeners } from './listeners.js';
import type { AnalyzerEvents } from './types.js';

type Listener = (detail: never) => unknown;

/** The events of an analyzer, a reader or an extractor. A listener that fails is reported, and harms no other. */
export class Emitter {
  readonly #listeners = {
    statechange: new Listeners<Listener>(),
    drop: new Listeners<Listener>(),
    error: new Listeners<Listener>(),
  };
  readonly #reportUnheard: (error: MelstreamError) => void;
  #isClosed = false;

  /** `reportUnheard` takes an error that no listener is there for. */
  constructor(reportUnheard: (error: MelstreamError) => void) {
    this.#reportUnheard = reportUnheard;
  }

  on<E extends keyof AnalyzerEvents>(event: E, listener: (detail: AnalyzerEvents[E]) => void): () => void {
    assertValid(event, 'event', oneOf(...Object.keys(this.#listeners)));
    assertValid(listener, 'listener', callback);
    return this.#isClosed ? () => {} : this.#listeners[event].add(listener);
  }

  emit<E extends keyof AnalyzerEvents>(event: E, detail: AnalyzerEvents[E]): void {
    // The failure of an error listener must not come back to it.
    const onFailure = event === 'error' ? (cause: unknown) => this.#reportUnheard(listenerError(cause)) : this.blame;
    this.#listeners[event].forEach((listener) => {
      this.guard(() => listener(detail as never), onFailure);
    });
  }

  /** Runs the app's code, which may throw or be async. */
  guard(call: () => unknown, onFailure = this.blame): void {
    try {
      catchRejection(call(), onFailure);
    } catch (cause) {
      onFailure(cause);
    }
  }

  report(error: MelstreamError): void {
    if (this.#listeners.error.size > 0) this.emit('error', error);
    else this.#reportUnheard(error);
  }

  /** Reports what one of the app's listeners threw. */
  readonly blame = (cause: unknown): void => this.report(listenerError(cause));

  /** No listener is called from now on, not even one that is added later. */
  close(): void {
    this.#isClosed = true;
    for (const listeners of Object.values(this.#listeners)) listeners.clear();
  }
}

/** A listener may be async. */
export function catchRejection(result: unknown, onFailure: (cause: unknown) => void): void {
  const promise = result as PromiseLike<unknown> | undefined;
  if (typeof promise?.then === 'function') promise.then(undefined, onFailure);
}

function listenerError(cause: unknown): MelstreamError {
  const reason = cause instanceof Error ? cause.message : 'see the cause';
  return new MelstreamError('listener-failed', `A listener threw (${reason}). Catch it there.`, { cause });
}
