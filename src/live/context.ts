import { refuse } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import { waitBriefly } from '../transport/reader/waiting.js';
import type { Lifetime } from './lifetime.js';
import { type AnalyzerOptions, type ContextLike, isElement, isNode, isStream } from './options.js';

/** Between them, the events that every browser counts as a gesture. */
const GESTURES = ['click', 'keydown', 'pointerup', 'touchend'];

/** The contexts that were opened here. Any other is the app's. */
export const ownContexts = new WeakSet<AudioContext>();

/** An element can be given to a context only once, and sounds only through it from then on. So both are kept. */
export const elementNodes = new WeakMap<HTMLMediaElement, MediaElementAudioSourceNode>();
/** The contexts that elements sound through, by the ID of their output device. They are never closed. */
export const elementContexts = new Map<string, AudioContext>();

/** The analyzers of one stream share a context, and so a clock. */
const streamContexts = new WeakMap<object, { context: AudioContext; users: number }>();

/** Tone.js wraps its context. The contexts of standardized-audio-context have the native methods. */
export const unwrap = (context: ContextLike): AudioContext =>
  (context as { rawContext?: AudioContext }).rawContext ?? (context as AudioContext);

/** The samples that an offline context will render. Other contexts have no length. */
export const offlineLength = (context: ContextLike): number | undefined => (context as OfflineAudioContext).length;

/** The context to run in. One that is opened here is closed at the end of `lifetime`, unless others still need it. */
export function openContext(options: AnalyzerOptions, lifetime: Lifetime): AudioContext {
  const context = chooseContext(options, lifetime);
  if (context.state === 'closed') throw contextClosedError();
  return context;
}

export function contextClosedError(): MelstreamError {
  return new MelstreamError('context-closed', 'The AudioContext was closed. Start again on an open one.');
}

function chooseContext({ source, context }: AnalyzerOptions, lifetime: Lifetime): AudioContext {
  const given = context && unwrap(context);
  if (isNode(source)) {
    if (given && given !== unwrap(source.context)) refuse('source belongs to another context. Remove context.');
    return unwrap(source.context);
  }
  if (given) return given;
  if (!isElement(source)) return borrowContext(isStream(source) ? source : {}, lifetime);
  return isStream(source.srcObject) ? borrowContext(source.srcObject, lifetime) : contextOfElement(source);
}

function borrowContext(key: object, lifetime: Lifetime): AudioContext {
  const shared = streamContexts.get(key) ?? { context: createContext(), users: 0 };
  streamContexts.set(key, shared);
  shared.users++;
  lifetime.defer(async (earlier) => {
    await earlier;
    if (--shared.users > 0) return;
    streamContexts.delete(key);
    if (shared.context !== elementContexts.get('')) await shared.context.close();
  });
  return shared.context;
}

/** The context that the element sounds through, or will once it is taken over. */
export function contextOfElement(element: HTMLMediaElement): AudioContext {
  const node = elementNodes.get(element);
  if (node) return node.context as AudioContext;
  const sinkId = element.sinkId ?? '';
  if (!elementContexts.has(sinkId)) elementContexts.set(sinkId, createContext(sinkId ? { sinkId } : {}));
  return elementContexts.get(sinkId)!;
}

function createContext(options: AudioContextOptions & { sinkId?: string } = {}): AudioContext {
  const context = new AudioContext(options);
  ownContexts.add(context);
  return context;
}

/** Asks the context to run. Resolves when it does, or seems held back. */
export async function wake(context: AudioContext): Promise<void> {
  if (context.state !== 'running' && offlineLength(context) === undefined) await waitBriefly(context.resume());
}

/** Wakes a context that the browser holds back. One of the app's that has run and is suspended is left alone. */
export async function wakeIfHeld(context: AudioContext): Promise<void> {
  const isHeld = ownContexts.has(context) || context.currentTime === 0 || context.state === 'interrupted';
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
