import { MelstreamError } from '../../errors.js';
import { offlineLength, unwrap } from '../resources/context.js';
import { keepAwake } from '../resources/waking.js';
import { connectAcross, troubleWithContext } from './bridge.js';
import { openElement } from './element.js';
import { openMicrophone } from './microphone.js';
import { openStream, watchTracksOfNode } from './tracks.js';
import {
  type AudioSource,
  isElement,
  isStream,
  type SourceFacts,
  type SourceHost,
  type SourceOptions,
} from './types.js';
import { watch } from './watch.js';

type AnyNode = AudioNode | MediaElementAudioSourceNode | MediaStreamAudioSourceNode;

/**
 * Has the source feed the host's input, until the host's lifetime ends. There is a promise only if it must wait, so
 * that any other source keeps its place among the calls.
 */
export function openSource(
  source: AudioSource,
  options: SourceOptions,
  host: SourceHost,
): SourceFacts | Promise<SourceFacts> {
  if (source === 'microphone') return openMicrophone(options, host);
  if (isStream(source)) return openStream(source, host);
  if (isElement(source)) return openElement(source, host);
  return openNode(source as AnyNode, host);
}

function openNode(node: AnyNode, host: SourceHost): SourceFacts | Promise<SourceFacts> {
  const context = unwrap(node.context);
  const isForeign = context !== host.context;
  if (isForeign && (context.state === 'closed' || offlineLength(context) !== undefined)) {
    const message = "The node's context is closed or offline. Pass a node of a live one, or start a new analyzer.";
    throw new MelstreamError('source-unavailable', message);
  }
  if ('mediaElement' in node) return openElement(node.mediaElement, host, node);
  connectAcross(node, host, host.lifetime);
  if ('mediaStream' in node) watchTracksOfNode(node, host);
  if (isForeign) watchForeignContext(context, host);
  return {};
}

function watchForeignContext(context: AudioContext, host: SourceHost): void {
  keepAwake(context, host.lifetime);
  const look = watch(host, () => troubleWithContext(context));
  host.lifetime.listen(context, 'statechange', () => look(context.state === 'closed'));
}
