/** The sources that need watching. A page that listens only to the microphone or to a node never downloads them. */
import { openBridgedNode } from './bridge.js';
import { openElement } from './element.js';
import { type AudioSource, isElement, isStream } from './options.js';
import type { Source, SourceHost } from './source.js';
import { openStream } from './tracks.js';

export function openOtherSource(given: Exclude<AudioSource, string>, host: SourceHost): Source | Promise<Source> {
  if (isStream(given)) return openStream(given, host);
  if (isElement(given)) return openElement(given, host);
  return openBridgedNode(given, host);
}
