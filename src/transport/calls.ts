/** The page calls the processor's `Control` by message, on the port that also brings it its frames. */
import { type ErrorCode, MelstreamError } from '../errors.js';
import type { Control } from './control.js';

/** An error as a message carries it. Cloning the error itself would lose its code. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

interface CallMessage {
  kind: 'call';
  id: number;
  method: keyof Control;
  args: unknown[];
}

interface AnswerMessage {
  kind: 'answer';
  id: number;
  result?: unknown;
  failure?: Failure;
}

/** Calls a method on the audio thread. A port among the arguments is transferred. It never times out. */
export type Call = <M extends keyof Control>(
  method: M,
  ...args: Parameters<Control[M]>
) => Promise<Awaited<ReturnType<Control[M]>>>;

/** The page's end. */
export function createCaller(port: MessagePort): Call {
  const waiting = new Map<number, (answer: AnswerMessage) => void>();
  let nextId = 0;
  port.addEventListener('message', ({ data }: MessageEvent<AnswerMessage>) => {
    if (data.kind !== 'answer') return;
    waiting.get(data.id)!(data);
    waiting.delete(data.id);
  });
  port.start();

  return async (method, ...args) => {
    const message: CallMessage = { kind: 'call', id: nextId++, method, args };
    const ports = message.args.filter((arg) => arg instanceof MessagePort);
    port.postMessage(message, ports);
    const { result, failure } = await new Promise<AnswerMessage>((resolve) => waiting.set(message.id, resolve));
    if (failure) throw new MelstreamError(failure.code, failure.message);
    return result as never;
  };
}

/** The audio thread's end. */
export function answerCalls(port: MessagePort, control: Control): void {
  port.addEventListener('message', ({ data }: MessageEvent<CallMessage>) => {
    if (data.kind === 'call') answer(data);
  });

  async function answer({ id, method, args }: CallMessage): Promise<void> {
    const message: AnswerMessage = { kind: 'answer', id };
    try {
      const result = (control[method] as (...args: unknown[]) => unknown)(...args);
      // An `await` could let a block run first, and then its frames would come before the answer.
      message.result = result instanceof Promise ? await result : result;
    } catch (error) {
      message.failure =
        error instanceof MelstreamError
          ? { code: error.code, message: error.message }
          : { code: 'processor-failed', message: `The processor failed (${error}). Try a smaller config.` };
    }
    port.postMessage(message);
  }
}
