/** The causes and remedies of rare failures. A page that meets none never downloads them. */
import { isA } from '../config/check.js';
import { type ErrorCode, MelstreamError } from '../errors.js';

const DENIED: [ErrorCode, string] = ['permission-denied', 'was refused. Allow it for this site, and for this frame'];
const MISSING: [ErrorCode, string] = ['no-device', 'was not found. Plug one in, or relax deviceId and constraints'];
const BUSY: [ErrorCode, string] = ['device-busy', 'could not be opened. Close the other program that uses it'];
const MICROPHONE_FAULTS: Record<string, [ErrorCode, string]> = {
  NotAllowedError: DENIED,
  SecurityError: DENIED,
  NotFoundError: MISSING,
  OverconstrainedError: MISSING,
  TypeError: ['invalid-option', 'cannot take these constraints. Correct them'],
};

export function microphoneFailure(cause: unknown): MelstreamError {
  const [code, advice] = MICROPHONE_FAULTS[(cause as Error).name] ?? BUSY;
  return new MelstreamError(code, `The microphone ${advice} (${cause}).`, { cause });
}

/** Browsers report a refusal by the page's policy as a bare AbortError, just like a missing file. */
export function scriptFailure(cause: unknown, context: AudioContext, workletUrl?: string | URL): MelstreamError {
  // standardized-audio-context turns even a hosted script into a blob.
  const remedy =
    workletUrl && isA('AudioContext', context)
      ? `Check that ${workletUrl} serves melstream/worklet.js as JavaScript, and that script-src allows it`
      : `Allow ${location.protocol === 'file:' ? 'data:' : 'blob:'} in the page's script-src, ` +
        'or host melstream/worklet.js and pass workletUrl with a native context';
  return new MelstreamError('worklet-blocked', `The worklet did not load (${cause}). ${remedy}.`, { cause });
}

export function nodeFailure(cause: unknown, context: AudioContext, workletUrl?: string | URL): MelstreamError {
  if (isA('AudioContext', context) || (cause as Error).name === 'NotSupportedError') {
    const message = `${workletUrl} is not the worklet of this version of melstream. Copy melstream/worklet.js again.`;
    return new MelstreamError('worklet-mismatch', message, { cause });
  }
  const message = 'The context comes from a second copy of standardized-audio-context. Run npm dedupe.';
  return new MelstreamError('unsupported', message, { cause });
}

export function standardizedFailure(cause: unknown): MelstreamError {
  const message = `standardized-audio-context did not load (${cause}). Let the page import it, or use a native context.`;
  return new MelstreamError('unsupported', message, { cause });
}

export function noSharedMemory(): MelstreamError {
  return new MelstreamError(
    'shared-memory-unavailable',
    'This page has no shared memory. Serve it with Cross-Origin-Opener-Policy: same-origin and ' +
      "Cross-Origin-Embedder-Policy: require-corp, or use transport: 'auto'.",
  );
}

export function connectionFailure(cause: unknown): MelstreamError {
  if (cause instanceof MelstreamError) return cause;
  const remedy = "Pass a node that has an output, or a stream at the context's sample rate";
  return new MelstreamError('source-unavailable', `The source cannot be connected (${cause}). ${remedy}.`, { cause });
}

export function noAudioWorklet(): MelstreamError {
  if (globalThis.isSecureContext === false) {
    return new MelstreamError('insecure-context', 'Live audio needs a secure page. Serve it over HTTPS or localhost.');
  }
  const message = 'There is no AudioWorklet here. Call createAnalyzer in a page, or use createExtractor.';
  return new MelstreamError('unsupported', message);
}

export function bufferTooLarge(bufferSeconds: number, longestSeconds: number, limitMib: number): MelstreamError {
  return new MelstreamError(
    'invalid-option',
    `bufferSeconds (${bufferSeconds}) of these frames take over ${limitMib} MiB. ` +
      `Lower it to ${longestSeconds}, or raise stft.hopSize.`,
  );
}

export function noMicrophoneToRelease(): MelstreamError {
  const message = "The analyzer is paused, but releaseMicrophone needs the source 'microphone'. Stop your own tracks.";
  return new MelstreamError('invalid-option', message);
}

export function unfinishedRendering(): MelstreamError {
  const message = 'The rendering ended, and its last frames never came. Await createAnalyzer before startRendering.';
  return new MelstreamError('context-closed', message);
}
