import { unwrap } from '../resources/context.js';
import type { Lifetime } from '../resources/lifetime.js';
import type { SourceHost } from './types.js';
import type { Trouble } from './watch.js';

/** Feeds the host from a node of any context. Only a stream can carry sound from one context to another. */
export function connectAcross(node: AudioNode, host: SourceHost, lifetime: Lifetime): void {
  const context = unwrap(node.context);
  if (context === host.context) {
    node.connect(host.input);
    lifetime.defer(() => node.disconnect(host.input));
    return;
  }
  const entrance = context.createMediaStreamDestination();
  node.connect(entrance);
  lifetime.defer(() => node.disconnect(entrance));
  lifetime.defer(() => entrance.stream.getAudioTracks()[0]!.stop());
  const exit = host.context.createMediaStreamSource(entrance.stream);
  exit.connect(host.input);
  lifetime.defer(() => exit.disconnect());
}

/** A source's context may stand still while the analyzer's runs. */
export function troubleWithContext({ state }: AudioContext): Trouble | undefined {
  if (state === 'running') return undefined;
  if (state === 'closed') return { kind: 'ended', message: "The source's context was closed. Start a new analyzer." };
  return { kind: 'silent', message: `The source's context is ${state}. Resume it, or pause the analyzer.` };
}
