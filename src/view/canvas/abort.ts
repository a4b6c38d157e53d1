import type { Borrower } from './loan.js';

const droppedViews = new FinalizationRegistry<() => void>((unlisten) => unlisten());

/**
 * Disposes of a view when a signal aborts, and returns the function that cancels this. The signal may serve a whole
 * app, so it holds the view weakly, and loses its listener once the view's canvas and source have both let go.
 */
export function disposeOnAbort(signal: AbortSignal, view: Borrower): () => void {
  const unlisten = listen(signal, new WeakRef(view));
  droppedViews.register(view, unlisten, unlisten);
  return () => {
    unlisten();
    droppedViews.unregister(unlisten);
  };
}

function listen(signal: AbortSignal, view: WeakRef<Borrower>): () => void {
  const onAbort = (): void => view.deref()?.dispose();
  signal.addEventListener('abort', onAbort);
  return () => signal.removeEventListener('abort', onAbort);
}
