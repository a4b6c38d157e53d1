/** What went wrong. Codes are stable: match on them, not on messages. */
export type ErrorCode =
  | 'invalid-option'
  | 'invalid-input'
  | 'too-large'
  | 'not-invertible'
  | 'invalid-model'
  | 'aborted'
  | 'closed'
  | 'unsupported'
  | 'insecure-context'
  | 'kernel-unavailable'
  | 'shared-memory-unavailable'
  | 'worklet-blocked'
  | 'worklet-mismatch'
  | 'download-failed'
  | 'permission-denied'
  | 'no-device'
  | 'device-busy'
  | 'device-failed'
  | 'source-unavailable'
  | 'source-ended'
  | 'source-silent'
  | 'no-such-channel'
  | 'context-closed'
  | 'processor-failed'
  | 'listener-failed';

/** Every failure of the library. The message names the cause and the remedy. */
export class MelstreamError extends Error {
  /** Tells it from other errors where `instanceof` cannot, as across two copies of the library. */
  override readonly name = 'MelstreamError';
  /** What went wrong. Match on this, since messages may change. */
  readonly code: ErrorCode;

  constructor(
    code: ErrorCode,
    message: string,
    options?: {
      /** The error behind this one, such as the browser's. */
      cause?: unknown;
    },
  ) {
    super(message, options);
    this.code = code;
  }
}

export function closedError(): MelstreamError {
  return new MelstreamError('closed', 'The analyzer, reader or extractor is closed. Create a new one.');
}

export function contextClosedError(): MelstreamError {
  return new MelstreamError('context-closed', 'The AudioContext was closed. Start again on an open one.');
}
