import { MelstreamError } from '../../errors.js';
import type { AnswerMessage, CallMessage } from '../calls.js';
import type { Control } from '../control.js';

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
