import { MelstreamError } from '../../errors.js';
import type { AnswerMessage, CallMessage } from '../calls.js';
import type { Control } from '../control.js';

/** Calls a method on the audio thread. A port among the arguments is transferred. It never times out. */
export type Call = <M extends keyof Control>(
  method: M,
  ...args: Parameters<Control[M]>
) => Promise<Awaited<ReturnType<Control[M]>>>;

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
