import { MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import type { Layout } from '../plan/layout.js';
import { DEFAULT_BUFFER_SECONDS, MAX_BUFFER_SECONDS } from '../subscriptions/dispatcher.js';
import { createFacade } from '../subscriptions/facade.js';
import { type Call, createCaller } from '../transport/calls.js';
import { waitBriefly } from '../transport/reader/waiting.js';
import { LiveAnalyzer } from './analyzer.js';
import { contextClosedError, keepAwake, offlineLength, openContext, wakeIfHeld } from './context.js';
import { explain } from './explain.js';
import { Input } from './input.js';
import { Lifetime } from './lifetime.js';
import { type AnalyzerOptions, assertAnalyzerOptions } from './options.js';
import { READER_MEMBERS } from './port-reader.js';
import { assertBufferFits, createBuffer, longestBuffer, planStream, startStream } from './streams.js';
import type { Analyzer, Setup } from './types.js';
import { loadProcessor } from './worklet-node.js';

const ANALYZER_MEMBERS = [
  ...READER_MEMBERS,
  'configure',
  'setSource',
  'pause',
  'resume',
  'flush',
  'reset',
  'mediaTime',
  'createReader',
] as const;

/**
 * Computes features from live audio, on the audio thread. If the autoplay policy holds the context back, the
 * analyzer comes in the state 'suspended', and runs from the next click or key press.
 *
 * @example
 * const analyzer = await createAnalyzer({ source: 'microphone', features: ['logMel'] });
 * analyzer.subscribe((frame) => console.log(frame.time, frame.logMel));
 */
export async function createAnalyzer<F extends Feature>(options: AnalyzerOptions<F>): Promise<Analyzer<F>> {
  assertAnalyzerOptions(options);
  if (globalThis.isSecureContext === false || typeof AudioWorkletNode === 'undefined') {
    throw await explain('noAudioWorklet');
  }
  if (options.transport === 'shared-memory' && !canShareMemory()) throw await explain('noSharedMemory');
  const { signal } = options;
  const lifetime = new Lifetime();
  const abort = (): MelstreamError =>
    new MelstreamError('aborted', 'The signal aborted the analyzer.', { cause: signal!.reason });
  if (signal?.aborted) throw abort();
  if (signal) lifetime.listen(signal, 'abort', () => lifetime.end(abort()));
  try {
    return await start({ ...options, features: [...options.features] }, lifetime);
  } catch (cause) {
    const unexpected = `The audio could not start (${cause}). Check the device and the context.`;
    lifetime.end(cause instanceof MelstreamError ? cause : new MelstreamError('unsupported', unexpected, { cause }));
    throw lifetime.reason;
  }
}

/** WebKitGTK can be isolated and still have no SharedArrayBuffer. */
function canShareMemory(): boolean {
  return globalThis.crossOriginIsolated && typeof SharedArrayBuffer === 'function';
}

/** A bad config or a blocked script fails before the user is asked for a microphone, or an element is taken over. */
async function start<F extends Feature>(options: AnalyzerOptions<F>, lifetime: Lifetime): Promise<Analyzer<F>> {
  const { source, features, kernel, channel, deviceId, constraints } = options;
  const transport = canShareMemory() && options.transport !== 'messages' ? 'shared-memory' : 'messages';
  // Safari lets a context start only inside a gesture, so this comes before the first await.
  const context = openContext(options, lifetime);
  keepAwake(context, lifetime);
  let analyzer: LiveAnalyzer<F> | undefined;
  lifetime.listen(context, 'statechange', () => {
    // Once it has started, the analyzer sees to this itself.
    if (!analyzer && context.state === 'closed') lifetime.end(contextClosedError());
  });

  const loading = loadProcessor(context, options.workletUrl);
  const planning = planStream(features, options.config, context);
  const [createNode, planned] = await lifetime.guard(Promise.all([loading, planning]));
  const bufferSeconds = options.bufferSeconds ?? defaultBufferSeconds(context, planned.layout);
  const setup: Setup = { transport, bufferSeconds };
  await assertBufferFits(planned.layout, setup);
  const ring = createBuffer(planned.layout, setup);

  const backlogSamples = Math.ceil(bufferSeconds * context.sampleRate);
  const node = await createNode({ backlogSamples, kernel, offlineLength: offlineLength(context) });
  const call = controlProcessor(node, lifetime);
  const input = new Input(node, call, lifetime, options.context !== undefined);
  await input.connect(await input.open(source, { channel, deviceId, constraints }));
  await lifetime.guard(wakeIfHeld(context));

  // No task runs between this answer and the caller's next line, so a listener added there gets frame 0.
  const first = await lifetime.guard(startStream(context, call, planned, ring, 0));
  analyzer = new LiveAnalyzer(features, setup, first, { lifetime, context, port: node.port, call, input });
  return createFacade(analyzer, ANALYZER_MEMBERS);
}

/** An offline context renders faster than a reader can follow. */
function defaultBufferSeconds(context: AudioContext, layout: Layout): number {
  const renderingSeconds = Math.ceil((offlineLength(context) ?? 0) / context.sampleRate) + 1;
  return Math.max(DEFAULT_BUFFER_SECONDS, Math.min(renderingSeconds, MAX_BUFFER_SECONDS, longestBuffer(layout)));
}

/** A crash ends `lifetime`, and the end of that stops the processor. */
function controlProcessor(node: AudioWorkletNode, lifetime: Lifetime): Call {
  const call = createCaller(node.port);
  node.onprocessorerror = (event) => {
    const message = `The processor crashed (${event.message}). Start a new analyzer.`;
    lifetime.end(new MelstreamError('processor-failed', message));
  };
  lifetime.defer(async (earlier) => {
    node.onprocessorerror = null;
    const stopped = call('stop');
    // Chromium never frees a context that was closed before all its processors had had their last block.
    if (node.context.state === 'running') await waitBriefly(stopped);
    // The analyzer is still counting the last frames.
    await earlier;
    node.port.close();
  });
  return call;
}
