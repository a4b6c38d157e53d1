const PATIENCE_MS = 1000;
const MESSAGE_PATIENCE_MS = 20;

/** Lets other tasks run. Unlike a timer alone, it is not throttled in a background tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    const settle = (): void => {
      clearTimeout(timer);
      port1.close();
      resolve();
    };
    // WebKit passes even a Worker's own messages through the main thread, which may be blocked.
    const timer = setTimeout(settle, MESSAGE_PATIENCE_MS);
    port1.onmessage = settle;
    port2.postMessage(null);
  });
}

/** Waits for what only the audio thread can do, but not for long: nothing tells a stopped thread from a slow one. */
export function waitBriefly(promise: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    const settle = (): void => {
      clearTimeout(timer);
      resolve();
    };
    promise.then(settle, settle);
  });
}
