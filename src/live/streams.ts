import type { Remote } from 'comlink';
import { refuse } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import type { Config, Feature } from '../features/index.js';
import { loadAndPlan, loadFallbackScript } from '../features/load.js';
import type { Planned } from '../plan/plan.js';
import type { Control } from '../transport/control.js';
import { type Announcement, rowWords } from '../transport/protocol.js';
import { createRing } from '../transport/ring.js';
import type { Setup } from './feed.js';
import { addFamilyScripts } from './worklet-node.js';

const MAX_BUFFER_MIB = 256;
/** A message has room for the frames of a usual block of 128 samples, and of what the resampler held over. */
const MESSAGE_SAMPLES = 160;

export interface PlannedStream extends Planned {
  ring: ArrayBufferLike;
}

/**
 * Checks a config, and does on this thread all that can be done here. It gives the context's worklet the loops that
 * the plan needs, so `loadProcessor` must have been called.
 */
export async function planStream(
  features: readonly Feature[],
  config: Config | undefined,
  context: AudioContext,
  setup: Setup,
): Promise<PlannedStream> {
  const { scripts, ...planned } = await loadAndPlan(features, config, context.sampleRate);
  const stream = withRing(planned, setup);
  await addFamilyScripts(context, scripts);
  return stream;
}

/** Adds the ring that the plan's frames will go through. */
export function withRing({ plan, layout }: Planned, { transport, bufferSeconds }: Setup): PlannedStream {
  const framesIn = (seconds: number): number => Math.ceil(seconds / layout.hopDuration);
  const words = rowWords(layout);
  const mebibytes = Math.ceil((framesIn(bufferSeconds) * 4 * words) / 2 ** 20);
  if (mebibytes > MAX_BUFFER_MIB) {
    refuse(
      `bufferSeconds (${bufferSeconds}) of these frames take ${mebibytes} MiB, and the limit is ${MAX_BUFFER_MIB}. ` +
        'Lower it, or raise stft.hopSize.',
    );
  }
  const shared = transport === 'shared-memory';
  const capacity = framesIn(shared ? bufferSeconds : MESSAGE_SAMPLES / layout.inputRate);
  return { plan, layout, ring: createRing(capacity, words, shared) };
}

export async function startStream(
  context: AudioContext,
  control: Remote<Control>,
  planned: PlannedStream,
  id: number,
): Promise<Announcement> {
  try {
    return await configure(control, planned, id);
  } catch (error) {
    if ((error as MelstreamError).code !== 'kernel-unavailable') throw error;
  }
  // Only the audio thread can tell that it gets no WebAssembly, so the loops that stand in for it load only now.
  await addFamilyScripts(context, [await loadFallbackScript()]);
  return configure(control, planned, id);
}

function configure(control: Remote<Control>, { plan, layout, ring }: PlannedStream, id: number): Promise<Announcement> {
  // comlink keeps an error's name and message, but not its code. The processor has only one error of its own.
  return control.configure(plan, { id, layout, ring }).catch((cause: Error) => {
    if (cause.name === 'MelstreamError') throw new MelstreamError('kernel-unavailable', cause.message);
    throw new MelstreamError('processor-failed', `The processor failed (${cause}). Try a smaller config.`, { cause });
  });
}
