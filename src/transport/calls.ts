/** The page calls the processor's `Control` by message, on the port that also brings it its frames. */
import type { ErrorCode } from '../errors.js';
import type { Control } from './control.js';

/** An error as a message carries it. Cloning the error itself would lose its code. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

export interface CallMessage {
  kind: 'call';
  id: number;
  method: keyof Control;
  args: unknown[];
}

export interface AnswerMessage {
  kind: 'answer';
  id: number;
  result?: unknown;
  failure?: Failure;
}
