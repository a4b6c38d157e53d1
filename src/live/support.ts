/** What this page can do. */
import { MelstreamError } from '../errors.js';
import type { Transport } from '../transport/protocol.js';

export function assertLiveAudioWorks(): void {
  if (globalThis.isSecureContext === false) {
    throw new MelstreamError('insecure-context', 'Live audio needs a secure page. Serve it over HTTPS or localhost.');
  }
  if (typeof AudioWorkletNode === 'undefined') {
    const message = 'There is no AudioWorklet here. Call createAnalyzer in a page, or use createExtractor.';
    throw new MelstreamError('unsupported', message);
  }
}

export function chooseTransport(asked: Transport | 'auto' = 'auto'): Transport {
  // WebKitGTK can be isolated and still have no SharedArrayBuffer.
  const canShareMemory = globalThis.crossOriginIsolated && typeof SharedArrayBuffer === 'function';
  if (asked === 'auto') return canShareMemory ? 'shared-memory' : 'messages';
  if (asked === 'messages' || canShareMemory) return asked;
  throw new MelstreamError(
    'shared-memory-unavailable',
    'This page has no shared memory. Serve it with Cross-Origin-Opener-Policy: same-origin and ' +
      "Cross-Origin-Embedder-Policy: require-corp, or use transport: 'auto'.",
  );
}
