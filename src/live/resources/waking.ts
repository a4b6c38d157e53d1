/** Starts the contexts that the autoplay policy or the system holds back. */
import { waitBriefly } from '../../transport/reader/waiting.js';
import { offlineLength } from './context.js';
import type { Lifetime } from './lifetime.js';
import { OwnContext } from './own-context.js';

/** Between them, the events that every browser counts as a gesture. */
const GESTURES = ['click', 'keydown', 'pointerup', 'touchend'];

export function isAwake(context: AudioContext): boolean {
  return context.state === 'running' && !OwnContext.of(context)?.suspending;
}

/** Asks the context to run. Resolves when it does, or seems held back: the autoplay policy never says no. */
export async function wake(context: AudioContext): Promise<void> {
  if (isAwake(context) || offlineLength(context) !== undefined) return;
  const resume = (): Promise<void> => context.resume();
  await waitBriefly(OwnContext.of(context)?.suspending?.then(resume) ?? resume());
}

/** Wakes a context that the browser holds back. One of the app's that has run and is suspended is left alone. */
export async function wakeIfHeld(context: AudioContext): Promise<void> {
  const isHeld = OwnContext.of(context) || context.currentTime === 0 || context.state === 'interrupted';
  if (isHeld) await wake(context);
}

/** Does so now, and at each gesture. */
export function keepAwake(context: AudioContext, lifetime: Lifetime): void {
  // After an interruption, iOS may leave a context suspended.
  let wasInterrupted = false;
  lifetime.listen(context, 'statechange', () => {
    if (context.state !== 'suspended') wasInterrupted = context.state === 'interrupted';
  });
  const onGesture = (): Promise<void> => (wasInterrupted ? wake(context) : wakeIfHeld(context));
  for (const gesture of GESTURES) lifetime.listen(window, gesture, onGesture, true);
  wakeIfHeld(context);
}
