import { wrap } from 'comlink';
import { MelstreamError } from '../errors.js';
import type { Feature } from '../features/index.js';
import type { Control } from '../transport/control.js';
import type { Transport } from '../transport/protocol.js';
import { LiveAnalyzer } from './analyzer.js';
import { openContext, waitBriefly, wake, wakeOnGesture } from './context.js';
import type { Setup } from './feed.js';
import { Lifetime } from './lifetime.js';
import { type AnalyzerOptions, checkOptions, isNode } from './options.js';
import { connectSource, openMicrophone } from './sources.js';
import { planStream, startStream } from './streams.js';
import type { Analyzer } from './types.js';
import { loadProcessor } from './worklet-node.js';

const DEFAULT_BUFFER_SECONDS = 5;

/**
 * Computes features from live audio, on the audio thread. If the autoplay policy holds the context back, the
 * analyzer comes in the state 'suspended', and runs from the next click or key press.
 */
export async function createAnalyzer<F extends Feature>(options: AnalyzerOptions<F>): Promise<Analyzer<F>> {
  checkOptions(options);
  checkPlatform();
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

function checkPlatform(): void {
  if (globalThis.isSecureContext === false) {
    throw new MelstreamError('insecure-context', 'Live audio needs a secure page. Serve it over HTTPS or localhost.');
  }
  if (typeof AudioWorkletNode === 'undefined') {
    const message = 'There is no AudioWorklet here. Call createAnalyzer in a page, or use createExtractor.';
    throw new MelstreamError('unsupported', message);
  }
}

function chooseTransport(choice: AnalyzerOptions['transport']): Transport {
  // WebKitGTK can be isolated and still have no SharedArrayBuffer.
  const canShare = globalThis.crossOriginIsolated && typeof SharedArrayBuffer === 'function';
  if (choice === 'shared-memory' && !canShare) {
    throw new MelstreamError(
      'shared-memory-unavailable',
      'This page has no shared memory. Serve it with Cross-Origin-Opener-Policy: same-origin and ' +
        "Cross-Origin-Embedder-Policy: require-corp, or use transport: 'auto'.",
    );
  }
  return canShare && choice !== 'messages' ? 'shared-memory' : 'messages';
}

/** A bad config or a blocked script fails before the user is asked for a microphone, or an element is taken over. */
async function start<F extends Feature>(options: AnalyzerOptions<F>, lifetime: Lifetime): Promise<Analyzer<F>> {
  const { features, kernel, channel, bufferSeconds = DEFAULT_BUFFER_SECONDS } = options;
  const setup: Setup = { transport: chooseTransport(options.transport), bufferSeconds };
  // Safari lets a context start only inside a gesture, so this comes before the first await.
  const context = openContext(options, lifetime);
  wake(context);
  wakeOnGesture(context, !options.context && !isNode(options.source), lifetime);

  const loading = loadProcessor(context, options.workletUrl);
  const planning = planStream(features, options.config, context, setup);
  const [createNode, planned] = await lifetime.guard(Promise.all([loading, planning]));
  const backlogSamples = Math.ceil(bufferSeconds * context.sampleRate);
  const node = createNode({ shared: setup.transport === 'shared-memory', backlogSamples, kernel, channel });
  const control = wrap<Control>(node.port);
  node.onprocessorerror = (event) => {
    const message = `The processor crashed (${event.message}). Start a new analyzer.`;
    lifetime.end(new MelstreamError('processor-failed', message));
  };
  lifetime.defer(async () => {
    node.onprocessorerror = null;
    const stopped = control.stop();
    // Chromium never frees a context that was closed before all its processors had had their last block.
    if (context.state === 'running') await waitBriefly(stopped);
    node.port.close();
  });

  let { source } = options;
  if (source === 'microphone') {
    source = await lifetime.guard(openMicrophone(options, lifetime));
    setup.microphone = source.getAudioTracks()[0]!.getSettings();
  }
  if (lifetime.reason) throw lifetime.reason;
  connectSource(source, node, lifetime);
  await lifetime.guard(wake(context));
  // No task runs between this answer and the caller's next line, so a listener added there gets frame 0.
  const first = await lifetime.guard(startStream(context, control, planned, 0));
  return new LiveAnalyzer({ features, setup, lifetime, context, port: node.port, control, first });
}
