/** Is told of changes that no `ResizeObserver` reports. */
export interface ScreenWatcher {
  onWindowResize(): void;
  /** The pixel ratio or the colour scheme has changed. */
  onScreenChange(): void;
}

/**
 * All canvases share one pair of listeners, which goes with the last of them. They are held weakly, because a view
 * whose source has closed is often dropped without `dispose`.
 */
const watchers = new Set<WeakRef<ScreenWatcher>>();
const droppedWatchers = new FinalizationRegistry(forget);
let listening: AbortController | undefined;

/** Returns the function that ends the watch. */
export function watchScreen(watcher: ScreenWatcher): () => void {
  const entry = new WeakRef(watcher);
  watchers.add(entry);
  droppedWatchers.register(watcher, entry);
  listening ??= listen();
  return () => forget(entry);
}

function forget(entry: WeakRef<ScreenWatcher>): void {
  watchers.delete(entry);
  if (watchers.size > 0) return;
  listening?.abort();
  listening = undefined;
}

function listen(): AbortController {
  const controller = new AbortController();
  addEventListener('resize', () => tellAll('onWindowResize'), { signal: controller.signal });
  listenForNextChange(controller.signal);
  return controller;
}

function listenForNextChange(signal: AbortSignal): void {
  const scheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const asItIsNow = matchMedia(`(resolution: ${devicePixelRatio}dppx) and (prefers-color-scheme: ${scheme})`);
  const onChange = (): void => {
    listenForNextChange(signal);
    tellAll('onScreenChange');
  };
  asItIsNow.addEventListener('change', onChange, { once: true, signal });
}

function tellAll(event: keyof ScreenWatcher): void {
  for (const entry of watchers) entry.deref()?.[event]();
}
