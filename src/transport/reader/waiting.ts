const PATIENCE_STEPS = 10;
const STEP_MS = 100;
const MESSAGE_PATIENCE_MS = 20;

const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Resolves when a message has made its way through a port, as those of the audio thread must. */
function passMessage(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    // Firefox takes a short cut for a port that has never been transferred.
    structuredClone(port2, { transfer: [port2] }).postMessage(null);
  });
}

/** Lets other tasks run. Unlike a timer alone, it is not throttled in a background tab. */
export function nextTask(): Promise<void> {
  // WebKit passes even a Worker's own messages through the main thread, which may be blocked.
  return Promise.race([passMessage(), sleep(MESSAGE_PATIENCE_MS)]);
}

/**
 * Waits for what only the audio thread can do, but not for long: nothing tells a stopped thread from a slow one.
 * Timers run on while a busy browser holds up all messages, so the time counts in steps, each with a message.
 */
export async function waitBriefly(promise: Promise<unknown>): Promise<void> {
  let stepsLeft = PATIENCE_STEPS;
  const losePatience = async (): Promise<void> => {
    while (stepsLeft-- > 0) {
      await sleep(STEP_MS);
      await passMessage();
    }
  };
  await Promise.race([promise.catch(() => {}), losePatience()]);
  stepsLeft = 0;
}
