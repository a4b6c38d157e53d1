/** What went wrong. Codes are stable: match on them, not on messages. */
export type ErrorCode =
  | 'invalid-option'
  | 'invalid-input'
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
  | 'source-unavailable'
  | 'source-ended'
  | 'source-silent'
  | 'no-such-channel'
  | 'context-closed'
  | 'processor-failed'
  | 'listener-failed';

/** Every failure of the library. The message names the cause and the remedy. */
export class MelstreamError extends Error {
  override readonly name = 'MelstreamError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
