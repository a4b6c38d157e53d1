import { refuse } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import type { Lifetime } from './lifetime.js';
import { type AnalyzerOptions, type ContextLike, isElement, isNode } from './options.js';
import { elementContext } from './sources.js';

/** Between them, the events that every browser counts as a gesture. */
const GESTURES = ['click', 'keydown', 'pointerup', 'touchend'];

const PATIENCE_MS = 1000;

/** Tone.js wraps its context. The contexts of standardized-audio-context have the native methods. */
const unwrap = (context: ContextLike): AudioContext =>
  (context as { rawContext?: AudioContext }).rawContext ?? (context as AudioContext);

const isOffline = (context: AudioContext): boolean => 'startRendering' in context;

/** The context to run in. One that is opened here is closed at the end of `lifetime`. */
export function openContext({ source, context: given }: AnalyzerOptions, lifetime: Lifetime): AudioContext {
  let context = given && unwrap(given);
  if (isNode(source)) {
    if (context && context !== unwrap(source.context)) refuse('source belongs to another context. Remove context.');
    context = unwrap(source.context);
  } else if (isElement(source)) {
    context ??= elementContext(source);
  } else if (!context) {
    const own = new AudioContext();
    lifetime.defer((earlier) => earlier.then(() => own.close()));
    context = own;
  }
  const checkOpen = (): void => {
    if (context.state !== 'closed') return;
    lifetime.end(new MelstreamError('context-closed', 'The AudioContext was closed. Start again on an open one.'));
  };
  checkOpen();
  // An offline context closes when it has rendered, while its last frames are still on their way.
  if (!isOffline(context)) lifetime.listen(context, 'statechange', checkOpen);
  return context;
}

/** Waits for what only a rendering context can do, but not for long: nothing tells a held one from a slow one. */
export function waitBriefly(promise: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    const settle = (): void => {
      clearTimeout(timer);
      resolve();
    };
    promise.then(settle, settle);
  });
}

/** Asks the context to run. Resolves when it does, or seems held back. */
export async function wake(context: AudioContext): Promise<void> {
  if (context.state !== 'running' && !isOffline(context)) await waitBriefly(context.resume());
}

/** Wakes a context that the browser holds back. One that its owner suspends after it has run is left alone. */
export function wakeOnGesture(context: AudioContext, isOurs: boolean, lifetime: Lifetime): void {
  let held = context.state !== 'running';
  lifetime.listen(context, 'statechange', () => {
    if (context.state !== 'suspended') held = context.state !== 'running';
  });
  for (const gesture of GESTURES) lifetime.listen(window, gesture, () => (held || isOurs) && wake(context), true);
}
