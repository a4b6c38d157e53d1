import { MelstreamError } from '../errors.js';
import type { Config, Feature } from '../features/index.js';
import { loadAndPlan, loadFallbackScript } from '../features/load.js';
import type { Layout } from '../plan/layout.js';
import type { Planned } from '../plan/plan.js';
import { rowWords, type StreamMessage } from '../transport/protocol.js';
import type { Call } from '../transport/reader/caller.js';
import { createRing } from '../transport/ring.js';
import type { Setup } from './types.js';
import { addFamilyScripts } from './worklet-node.js';

const MAX_BUFFER_MIB = 256;

/**
 * Checks a config, and does on this thread all that can be done here. It gives the context's worklet the loops that
 * the plan needs, so `loadProcessor` must have been called.
 */
export async function planStream(
  features: readonly Feature[],
  config: Config | undefined,
  context: AudioContext,
): Promise<Planned> {
  const { scripts, ...planned } = await loadAndPlan(features, config, context.sampleRate);
  await addFamilyScripts(context, scripts);
  return planned;
}

/** The most seconds of these frames that a reader may be allowed to fall behind. */
export function longestBuffer(layout: Layout): number {
  const frames = (MAX_BUFFER_MIB * 2 ** 20) / (4 * rowWords(layout));
  return Math.floor(100 * frames * layout.hopDuration) / 100;
}

export function assertBufferFits(layout: Layout, { bufferSeconds }: Setup): void {
  if (bufferSeconds <= longestBuffer(layout)) return;
  throw new MelstreamError(
    'invalid-option',
    `bufferSeconds (${bufferSeconds}) of these frames take over ${MAX_BUFFER_MIB} MiB. ` +
      `Lower it to ${longestBuffer(layout)}, or raise stft.hopSize.`,
  );
}

/** Makes the ring that the frames will go through, if they go through shared memory. */
export function createBuffer(layout: Layout, { transport, bufferSeconds }: Setup): ArrayBufferLike | undefined {
  if (transport === 'messages') return undefined;
  return createRing(Math.ceil(bufferSeconds / layout.hopDuration), rowWords(layout), true);
}

/** Has the processor run the plan from its next block on. */
export async function startStream(
  context: AudioContext,
  call: Call,
  { plan, layout }: Planned,
  ring: ArrayBufferLike | undefined,
  id: number,
): Promise<StreamMessage> {
  const configure = (): Promise<StreamMessage> => call('configure', plan, { id, layout }, ring);
  try {
    return await configure();
  } catch (error) {
    if ((error as MelstreamError).code !== 'kernel-unavailable') throw error;
  }
  // Only the audio thread can tell that it gets no WebAssembly, so the loops that stand in for it load only now.
  await addFamilyScripts(context, [await loadFallbackScript()]);
  return configure();
}
