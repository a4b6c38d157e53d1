import { MelstreamError } from '../../errors.js';

/** Milliseconds of work between two turns of the event loop. */
const SLICE_MS = 20;

/** A message rather than a timer, which a background tab would hold back for a second. */
function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** To be awaited between small pieces of a long fit. It lets the page draw, and throws once the fit is aborted. */
export type Pace = () => Promise<void>;

export function createPace(signal: AbortSignal | undefined): Pace {
  let sliceEnd = performance.now() + SLICE_MS;
  return async () => {
    if (performance.now() > sliceEnd) {
      await yieldToEventLoop();
      sliceEnd = performance.now() + SLICE_MS;
    }
    if (signal?.aborted) {
      throw new MelstreamError('aborted', 'The fit was aborted through its signal.', { cause: signal.reason });
    }
  };
}
