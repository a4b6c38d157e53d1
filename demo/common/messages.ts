import { type ErrorCode, MelstreamError } from 'melstream';

// The library's messages tell a programmer what to change. These tell a visitor what to do.

const OTHER_SOURCES = 'The built-in sound and files work without it.';

export const MICROPHONE = {
  waiting: 'Waiting for the microphone. If your browser asks, allow it.',
  insecure: `The microphone needs a secure page. Open this one by HTTPS, or on localhost. ${OTHER_SOURCES}`,
  refused: `The microphone was refused. Allow it in the site settings beside the address bar, and try again. ${OTHER_SOURCES}`,
  missing: `No microphone was found. Plug one in, and try again. ${OTHER_SOURCES}`,
  busy: `The microphone could not be opened. Close any other app that uses it, and try again. ${OTHER_SOURCES}`,
  unplugged: 'The microphone was unplugged or turned off. Connect it, and try again.',
  muted: 'The microphone is muted, or another app has taken it. Check your sound settings.',
};

export const NOT_LOADED = 'A part of this page did not load. Check your connection, and reload the page.';
const RELOAD = 'The analysis has stopped. Reload the page.';
const OLD_BROWSER = 'This browser cannot run the page. Try a recent Chrome, Firefox or Safari.';

const BY_CODE: Partial<Record<ErrorCode, string>> = {
  'source-ended': MICROPHONE.unplugged,
  'source-silent': MICROPHONE.muted,
  'insecure-context': 'Live sound needs a secure page. Open this one by HTTPS, or on localhost.',
  'device-failed': 'The sound device has stopped. Check your speakers or headphones, and choose a source again.',
  'download-failed': NOT_LOADED,
  unsupported: OLD_BROWSER,
  'kernel-unavailable': OLD_BROWSER,
  'worklet-blocked': OLD_BROWSER,
  'worklet-mismatch': RELOAD,
  'context-closed': RELOAD,
  'processor-failed': RELOAD,
  closed: RELOAD,
};

const OTHER_FILE = 'Try a WAV, MP3 or FLAC file.';

const FILE_FAULTS: Partial<Record<ErrorCode, string>> = {
  'invalid-input': `holds no sound that can be read: it is not audio, or it is empty, cut short or damaged. ${OTHER_FILE}`,
  unsupported: `is in a format that this browser cannot decode. ${OTHER_FILE}`,
  'too-large': 'is too long for this page. Try a shorter file.',
};

/** What to tell a visitor of any failure. */
export function explain(error: unknown): string {
  if (error instanceof MelstreamError) return BY_CODE[error.code] ?? error.message;
  return error instanceof Error ? error.message : String(error);
}

/** An error that names the file, such as `fileError(file, 'is not a saved model. Choose one that Save made.')`. */
export function fileError({ name }: File, fault: string, cause?: unknown): Error {
  return new Error(`“${name}” ${fault}`, { cause });
}

/** Restates a failure of `analyzeFile`, if the file is to blame. */
export function blameFile(file: File, error: unknown): unknown {
  const fault = error instanceof MelstreamError && FILE_FAULTS[error.code];
  return fault ? fileError(file, fault, error) : error;
}

export function unplayableError(file: File, cause: unknown): Error {
  return fileError(file, `is not audio that this browser can play. ${OTHER_FILE}`, cause);
}
