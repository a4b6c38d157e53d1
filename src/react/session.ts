import type { MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import { type Analyzer, type AnalyzerOptions, type AnalyzerState, createAnalyzer } from '../index.js';
import { isRef, isSame, type MaybeRef, REF_POLL_MS, readRef } from './values.js';

/** The options of `createAnalyzer`, without `signal`. They may be written inline, and may change. */
export interface UseAnalyzerOptions<F extends Feature = Feature> extends Omit<AnalyzerOptions<F>, 'source' | 'signal'> {
  /** As for `createAnalyzer`, or a ref to it, which is followed however it changes. While it is empty, a start waits for it. */
  source: MaybeRef<AnalyzerOptions['source']>;
}

/** 'idle' before `start`, after `stop` and after a failure; then 'starting'; then the analyzer's own state. */
export type UseAnalyzerState = 'idle' | 'starting' | Exclude<AnalyzerState, 'closed'>;

export interface Snapshot<F extends Feature> {
  state: UseAnalyzerState;
  analyzer: Analyzer<F> | undefined;
  error: MelstreamError | undefined;
}

/** One call of `createAnalyzer`, and what came of it. */
interface Attempt<F extends Feature> {
  /** What it runs with, with a ref read out. */
  options: UseAnalyzerOptions<F>;
  controller: AbortController;
  started: Promise<void>;
}

export const IDLE = { state: 'idle', analyzer: undefined, error: undefined } as const;
export const STARTING = { state: 'starting', analyzer: undefined, error: undefined } as const;

/** The analyzer of one component, as a store that React can watch. It knows nothing else of React. */
export class Session<F extends Feature> {
  /** Those of the latest render that was committed. */
  options: UseAnalyzerOptions<F>;
  /** True before the component is mounted, while an `<Activity>` hides it, and for good once it is unmounted. */
  #isHidden = true;
  #isStartWaiting = false;
  #refTimer: ReturnType<typeof setInterval> | undefined;
  readonly #listeners = new Set<() => void>();
  #snapshot: Snapshot<F> = IDLE;
  #attempt: Attempt<F> | undefined;

  constructor(options: UseAnalyzerOptions<F>) {
    this.options = options;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly getSnapshot = (): Snapshot<F> => this.#snapshot;

  /** `createAnalyzer` is called before this returns, since Safari starts audio only inside a gesture. */
  readonly start = async (): Promise<void> => {
    if (this.#isHidden) {
      // A child's effects run before the one that calls `show`. Any other start is dropped, as nothing would stop it.
      this.#isStartWaiting = true;
      await Promise.resolve();
      this.#isStartWaiting = false;
    } else if (this.#attempt) {
      this.#followRef();
    } else {
      this.#begin();
    }
    await this.#attempt?.started;
  };

  readonly stop = (): void => {
    this.#isStartWaiting = false;
    this.#abandon();
    this.#publish(IDLE);
  };

  readonly show = (): void => {
    this.#isHidden = false;
    if (this.#isStartWaiting && !this.#attempt) this.#begin();
  };

  readonly hide = (): void => {
    this.#isHidden = true;
    this.stop();
  };

  /** Brings what is running into line with `options`: a new config is applied, and any other change starts afresh. */
  reconcile(): void {
    const attempt = this.#attempt;
    if (!attempt) return;
    this.#watchRef();
    const wanted = this.#readOptions();
    if (!isSame({ ...wanted, config: undefined }, { ...attempt.options, config: undefined })) {
      this.#abandon();
      this.#begin();
      return;
    }
    const { analyzer } = this.#snapshot;
    if (!analyzer || isSame(wanted.config, attempt.options.config)) return;
    attempt.options = wanted;
    this.#tell(attempt, { error: undefined });
    analyzer.configure(wanted.config ?? {}).catch((error) => {
      if (attempt.options === wanted) this.#tell(attempt, { error });
    });
  }

  #watchRef(): void {
    if (isRef(this.options.source)) this.#refTimer ??= setInterval(() => this.#followRef(), REF_POLL_MS);
  }

  #followRef(): void {
    if (readRef(this.options.source) !== this.#attempt?.options.source) this.reconcile();
  }

  #readOptions(): UseAnalyzerOptions<F> {
    return { ...this.options, source: readRef(this.options.source) };
  }

  #begin(): void {
    const attempt = { options: this.#readOptions(), controller: new AbortController(), started: Promise.resolve() };
    this.#attempt = attempt;
    this.#watchRef();
    this.#publish(STARTING);
    if (attempt.options.source !== undefined) attempt.started = this.#open(attempt);
  }

  async #open(attempt: Attempt<F>): Promise<void> {
    try {
      const { signal } = attempt.controller;
      const analyzer = await createAnalyzer({ ...attempt.options, signal } as AnalyzerOptions<F>);
      if (signal.aborted) return;
      const onState = (state: AnalyzerState): void => {
        if (state === 'closed') this.#finish(attempt, this.#snapshot.error);
        else this.#tell(attempt, { state, analyzer });
      };
      analyzer.on('error', (error) => this.#tell(attempt, { error }));
      analyzer.on('statechange', onState);
      onState(analyzer.state);
      // The config may have changed while the user was asked for the microphone.
      this.reconcile();
    } catch (error) {
      this.#finish(attempt, error as MelstreamError);
    }
  }

  #abandon(): void {
    const attempt = this.#attempt;
    this.#attempt = undefined;
    clearInterval(this.#refTimer);
    this.#refTimer = undefined;
    attempt?.controller.abort();
  }

  #finish(attempt: Attempt<F>, error: MelstreamError | undefined): void {
    if (attempt !== this.#attempt) return;
    this.#abandon();
    this.#publish({ ...IDLE, error });
  }

  /** News of an attempt that was abandoned is no news. */
  #tell(attempt: Attempt<F>, news: Partial<Snapshot<F>>): void {
    if (attempt === this.#attempt) this.#publish({ ...this.#snapshot, ...news });
  }

  #publish(snapshot: Snapshot<F>): void {
    const { state, analyzer, error } = this.#snapshot;
    if (snapshot.state === state && snapshot.analyzer === analyzer && snapshot.error === error) return;
    this.#snapshot = snapshot;
    for (const listener of this.#listeners) listener();
  }
}
