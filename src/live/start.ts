import { MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import type { Layout } from '../plan/layout.js';
import { DEFAULT_BUFFER_SECONDS, MAX_BUFFER_SECONDS } from '../subscriptions/limits.js';
import { exposeAnalyzer } from './analyzer.js';
import { followContext, openContext } from './analyzer-context.js';
import { type AnalyzerParts, Delivery } from './delivery.js';
import { LifeCycle } from './machine/life-cycle.js';
import { type AnalyzerOptions, assertAnalyzerOptions } from './options.js';
import { Processor } from './processor.js';
import { offlineLength } from './resources/context.js';
import { Lifetime } from './resources/lifetime.js';
import { keepAwake, wakeIfHeld } from './resources/waking.js';
import { Switchboard } from './sources/switchboard.js';
import { assertBufferFits, longestBuffer, planStream } from './streams.js';
import { assertLiveAudioWorks, chooseTransport } from './support.js';
import type { Analyzer, Setup } from './types.js';
import { loadProcessor } from './worklet-node.js';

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
  assertLiveAudioWorks();
  const transport = chooseTransport(options.transport);
  const { signal } = options;
  if (signal?.aborted) throw abortedError(signal);

  const lifetime = new Lifetime();
  let context: AudioContext;
  try {
    // Safari lets a context start only inside a gesture, so this comes before the first await.
    context = openContext(options, lifetime);
  } catch (cause) {
    throw startFailure(cause);
  }
  const lifeCycle = createLifeCycle(context, lifetime, signal);
  try {
    return await start({ ...options, features: [...options.features] }, transport, { lifeCycle, lifetime, context });
  } catch (cause) {
    lifeCycle.send({ kind: 'close', reason: startFailure(cause) });
    throw lifeCycle.state.reason;
  }
}

function createLifeCycle(context: AudioContext, lifetime: Lifetime, signal: AbortSignal | undefined): LifeCycle {
  const lifeCycle = new LifeCycle(offlineLength(context) !== undefined);
  lifeCycle.handle({ 'release-all': ({ reason }) => lifetime.end(reason) });
  if (signal) lifetime.listen(signal, 'abort', () => lifeCycle.send({ kind: 'close', reason: abortedError(signal) }));
  return lifeCycle;
}

/** A bad config or a blocked script fails before the user is asked for a microphone, or an element is taken over. */
async function start<F extends Feature>(
  options: AnalyzerOptions<F>,
  transport: Setup['transport'],
  { lifeCycle, lifetime, context }: Pick<AnalyzerParts, 'lifeCycle' | 'lifetime' | 'context'>,
): Promise<Analyzer<F>> {
  const { source, features, kernel, channel, deviceId, constraints } = options;
  followContext(context, lifeCycle, lifetime);
  keepAwake(context, lifetime);

  const loading = loadProcessor(context, options.workletUrl);
  const planning = planStream(features, options.config, context);
  const [createNode, planned] = await lifetime.guard(Promise.all([loading, planning]));
  const bufferSeconds = options.bufferSeconds ?? defaultBufferSeconds(context, planned.layout);
  const setup: Setup = { transport, bufferSeconds };
  assertBufferFits(planned.layout, setup);

  const backlogSamples = Math.ceil(bufferSeconds * context.sampleRate);
  const node = createNode({ backlogSamples, kernel, offlineLength: offlineLength(context) });
  const processor = new Processor(node, setup, lifeCycle, lifetime);
  const isContextGiven = options.context !== undefined;
  const switchboard = new Switchboard({ lifeCycle, lifetime, node, call: processor.call, isContextGiven });
  await switchboard.setSource(source, { channel, deviceId, constraints });
  await lifetime.guard(wakeIfHeld(context));

  // No task runs between this answer and the caller's next line, so a listener added there gets frame 0.
  const first = await lifetime.guard(processor.startStream(planned));
  if (lifetime.reason) throw lifetime.reason;
  const parts = { lifeCycle, lifetime, context, processor, switchboard };
  const delivery = new Delivery<F>(parts, setup, first);
  lifeCycle.send({ kind: 'started' });
  // The context's own event may still be on its way.
  lifeCycle.send({ kind: 'context-changed', state: context.state });
  return exposeAnalyzer(features, parts, delivery);
}

/** An offline context renders faster than a reader can follow. */
function defaultBufferSeconds(context: AudioContext, layout: Layout): number {
  const renderingSeconds = Math.ceil((offlineLength(context) ?? 0) / context.sampleRate) + 1;
  return Math.max(DEFAULT_BUFFER_SECONDS, Math.min(renderingSeconds, MAX_BUFFER_SECONDS, longestBuffer(layout)));
}

function abortedError({ reason }: AbortSignal): MelstreamError {
  return new MelstreamError('aborted', 'The signal aborted the analyzer.', { cause: reason });
}

function startFailure(cause: unknown): MelstreamError {
  if (cause instanceof MelstreamError) return cause;
  const message = `The audio could not start (${cause}). Check the device and the context.`;
  return new MelstreamError('unsupported', message, { cause });
}
