import { useEffect, useInsertionEffect, useLayoutEffect, useState, useSyncExternalStore } from 'react';
import { refuse } from '../config/check.js';
import type { MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import type { Analyzer } from '../index.js';
import { IDLE, Session, type Snapshot, STARTING, type UseAnalyzerOptions, type UseAnalyzerState } from './session.js';

/** What `useAnalyzer` returns. `start` and `stop` are the same functions in every render. */
export interface UseAnalyzerResult<F extends Feature = Feature> {
  /** The analyzer, once it has started and until it ends. It always has the features that this render asked for. */
  analyzer: Analyzer<F> | undefined;
  /** Where the analyzer is in its life. */
  state: UseAnalyzerState;
  /** The latest failure, of the start or since. The next start, stop or config clears it. */
  error: MelstreamError | undefined;
  /** Opens the source, unless it is open or the component is hidden. It never rejects: a failure goes to `error`. */
  start(): Promise<void>;
  /** Closes the analyzer and releases the microphone, also in the middle of a start. Unmounting does the same. */
  stop(): void;
}

/**
 * An analyzer that lives as long as the component. It renders the component when `state` or `error` changes, and never
 * for a frame. A new `config` is applied to the running analyzer; any other change of the options starts a new one.
 *
 * @example
 * const { analyzer, start, stop } = useAnalyzer({ source: 'microphone', features: ['logMel'] });
 * return <button onClick={analyzer ? stop : start}>{analyzer ? 'Stop' : 'Listen'}</button>;
 */
export function useAnalyzer<F extends Feature>(options: UseAnalyzerOptions<F>): UseAnalyzerResult<F> {
  if ('signal' in Object(options)) refuse('signal is not an option of useAnalyzer. Call its stop instead.');
  const [session] = useState(() => new Session(options));
  const snapshot = useSyncExternalStore<Snapshot<F>>(session.subscribe, session.getSnapshot, () => IDLE);

  // Unlike the other kinds, this runs before any child's effects.
  useInsertionEffect(() => {
    session.options = options;
  });
  // React 18 warns of a layout effect on the server.
  const useEarlyEffect = typeof document === 'undefined' ? useEffect : useLayoutEffect;
  useEarlyEffect(session.show, [session]);
  useEffect(() => session.reconcile());
  // Hiding by <Activity> ends this effect, as unmounting does. A Suspense fallback ends only layout effects.
  useEffect(() => {
    session.show();
    return session.hide;
  }, [session]);

  // In the render that asks for another feature, the old analyzer is still running. Children must not be given it.
  const { analyzer } = snapshot;
  const isOutdated = analyzer && options.features.some((feature) => !(feature in analyzer.info.features));
  return { ...(isOutdated ? STARTING : snapshot), start: session.start, stop: session.stop };
}
