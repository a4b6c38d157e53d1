/** The context that an analyzer runs in: which it is, and what becomes of it. */
import { refuse } from '../config/check.js';
import { contextClosedError } from '../errors.js';
import type { LifeCycle } from './machine/life-cycle.js';
import type { AnalyzerOptions } from './options.js';
import { unwrap } from './resources/context.js';
import type { Lifetime } from './resources/lifetime.js';
import { OwnContext } from './resources/own-context.js';
import { contextOfElement } from './sources/take-over.js';
import { isElement, isNode, isStream } from './sources/types.js';

const POLL_MS = 250;

/** One that is opened here is closed at the end of `lifetime`, unless others still need it. */
export function openContext(options: AnalyzerOptions, lifetime: Lifetime): AudioContext {
  const context = chooseContext(options);
  if (context.state === 'closed') throw contextClosedError();
  OwnContext.of(context)?.borrow(lifetime);
  return context;
}

function chooseContext({ source, context }: AnalyzerOptions): AudioContext {
  const given = context && unwrap(context);
  if (isNode(source)) {
    if (given && given !== unwrap(source.context)) refuse('source belongs to another context. Remove context.');
    return unwrap(source.context);
  }
  if (given) return given;
  if (source === 'microphone') return new OwnContext().context;
  if (!isElement(source)) return OwnContext.forStream(source).context;
  return isStream(source.srcObject) ? OwnContext.forStream(source.srcObject).context : contextOfElement(source);
}

/** Tells the machine of the context. That goes on after a close, until the stream's last message has come. */
export function followContext(context: AudioContext, lifeCycle: LifeCycle, lifetime: Lifetime): void {
  const onChange = (): void => lifeCycle.send({ kind: 'context-changed', state: context.state });
  const onError = (): void => lifeCycle.send({ kind: 'device-failed' });
  context.addEventListener('statechange', onChange);
  context.addEventListener('error', onError);
  // Removing an iframe closes its contexts with no event.
  const mayBeOfAnotherWindow = !(context instanceof EventTarget);
  const timer = mayBeOfAnotherWindow ? setInterval(onChange, POLL_MS) : undefined;
  lifetime.defer(async (earlier) => {
    await earlier;
    clearInterval(timer);
    context.removeEventListener('statechange', onChange);
    context.removeEventListener('error', onError);
  });
  onChange();
}
