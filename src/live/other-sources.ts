/** The sources that need watching. A page that listens only to the microphone or to a plain node never downloads them. */
import { MelstreamError } from '../errors.js';
import { connectAcross, troubleWithContext } from './bridge.js';
import { keepAwake, offlineLength, unwrap } from './context.js';
import { openElement } from './element.js';
import { type AudioSource, isElement, isStream } from './options.js';
import type { Source, SourceHost } from './source.js';
import { openStream, watchTracksOfNode } from './tracks.js';
import { watch } from './watch.js';

export function openOtherSource(given: Exclude<AudioSource, string>, host: SourceHost): Source | Promise<Source> {
  if (isStream(given)) return openStream(given, host);
  if (isElement(given)) return openElement(given, host);

  const node = given as AudioNode | MediaElementAudioSourceNode | MediaStreamAudioSourceNode;
  const context = unwrap(node.context);
  const isForeign = context !== host.context;
  if (isForeign && (context.state === 'closed' || offlineLength(context) !== undefined)) {
    const message = "The node's context is closed or offline. Pass a node of a live one, or start a new analyzer.";
    throw new MelstreamError('source-unavailable', message);
  }
  if ('mediaElement' in node) return openElement(node.mediaElement, host, node);
  return {
    connect() {
      connectAcross(node, host, host.lifetime);
      if ('mediaStream' in node) watchTracksOfNode(node, host);
      if (isForeign) watchContext(context, host);
    },
  };
}

function watchContext(context: AudioContext, host: SourceHost): void {
  keepAwake(context, host.lifetime);
  const look = watch(host, () => troubleWithContext(context));
  host.lifetime.listen(context, 'statechange', () => look(context.state === 'closed'));
}
