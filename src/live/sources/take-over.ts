/** An element can be given to a context only once, and sounds only through it from then on. */
import { MelstreamError } from '../../errors.js';
import { OwnContext } from '../resources/own-context.js';
import { warnOfBackgroundSilence } from './safari.js';

const nodes = new WeakMap<HTMLMediaElement, MediaElementAudioSourceNode>();

/** The element's node, if an analyzer has taken it over. */
export function nodeOfElement(element: HTMLMediaElement): MediaElementAudioSourceNode | undefined {
  return nodes.get(element);
}

/** The context that the element sounds through, or will once it is taken over. `offered` may save a new one. */
export function contextOfElement(element: HTMLMediaElement, offered?: AudioContext): AudioContext {
  const node = nodes.get(element);
  if (node) return node.context as AudioContext;
  return OwnContext.forElement(element, offered && OwnContext.of(offered)).context;
}

export function takeOver(element: HTMLMediaElement, context: AudioContext): MediaElementAudioSourceNode {
  const own = OwnContext.of(context);
  if (own && element.sinkId && element.sinkId !== (context as { sinkId?: string }).sinkId) {
    const message =
      "This browser would move the element's sound from its sinkId to the default device. Pass element.captureStream().";
    throw new MelstreamError('source-unavailable', message);
  }
  let node: MediaElementAudioSourceNode;
  try {
    node = context.createMediaElementSource(element);
  } catch (cause) {
    const message =
      `The element cannot be connected (${cause}). ` +
      'If your app has connected it to a context, pass that MediaElementAudioSourceNode as the source.';
    throw new MelstreamError('source-unavailable', message, { cause });
  }
  node.connect(context.destination);
  nodes.set(element, node);
  own?.keepAudible(element);
  warnOfBackgroundSilence();
  return node;
}
