/** Changing the source. A page downloads it when it first does so. */
import type { Input } from './input.js';
import type { AudioSource, SourceOptions } from './options.js';

/** The work of `analyzer.setSource`. */
export async function setSource(input: Input, given: AudioSource, options: SourceOptions): Promise<void> {
  const current = input.current!;
  const chosen = { ...options, channel: options.channel ?? current.options.channel };
  // A microphone that was released for a pause stays off until its end.
  if (given === 'microphone' && input.isReleased && input.isPaused) current.options = chosen;
  else await switchSource(input, given, chosen);
}

/** Opens the new source while the current one runs on, and then changes over. If it fails, the current one stays. */
export async function switchSource(input: Input, given: AudioSource, options: SourceOptions): Promise<void> {
  // The new source has a node of its own. If it is the current source again, it then survives that one's release.
  const gain = input.node.context.createGain();
  const source = await input.open(given, options, gain);
  gain.connect(input.node);
  source.lifetime.defer(() => gain.disconnect());

  // No frame may hold the sound of both sources.
  await input.call('setPaused', true);
  try {
    await input.connect(source);
  } finally {
    await input.call('setPaused', input.isPaused || input.isReleased);
  }
}
