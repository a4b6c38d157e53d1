import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { analyze } from '../../../src/index.js';
import { Publisher } from '../../../src/transport/audio/publisher.js';
import { Receiver } from '../../../src/transport/reader/receiver.js';
import { CONFIG, collect, FakeContext, RATE, record, settle, TRANSPORTS } from './fake-audio.js';

const BLOCKS = 125;
/** Longer than the page waits for an audio thread that has stopped. */
const STALL_MS = 1600;
const { waitAsync } = Atomics;

afterEach(() => {
  vi.restoreAllMocks();
  Atomics.waitAsync = waitAsync;
});

class FakeOfflineContext extends FakeContext {
  readonly length = 128 * BLOCKS;

  complete(): void {
    this.close();
    this.dispatchEvent(new Event('complete'));
  }
}

/** Keeps back what any port posts. Returns the function that ends this, and gives each message with its port. */
function captureMessages() {
  const held = [];
  const holding = vi.spyOn(MessagePort.prototype, 'postMessage').mockImplementation(function (message) {
    held.push([this, structuredClone(message)]);
  });
  return () => {
    holding.mockRestore();
    return held;
  };
}

/** As Firefox does when its main process is busy: timers and events go on, and the messages of all ports wait. */
async function holdUpMessages(): Promise<void> {
  const endCapture = captureMessages();
  await sleep(STALL_MS);
  for (const [port, message] of endCapture()) port.postMessage(message);
}

/** As a busy page does: each port gets one message a turn, so a long queue is slow while the other ports are not. */
async function renderIntoSlowQueue(context: FakeOfflineContext): Promise<void> {
  const endCapture = captureMessages();
  context.render(BLOCKS);
  const queue = endCapture();
  for (const [port, message] of queue) {
    port.postMessage(message);
    await sleep((2 * STALL_MS) / queue.length);
  }
}

describe.each(TRANSPORTS)('on %s', (transport) => {
  test('an offline rendering gives all its frames, though the browser holds up its messages', async () => {
    const context = new FakeOfflineContext();
    const analyzer = await context.open({ transport });
    const loop = collect(analyzer.frames());
    const errors = record(analyzer, 'error');

    holdUpMessages();
    await context.play(BLOCKS);
    context.complete();
    await analyzer.flush();

    const expected = analyze(new Float32Array(context.length), RATE, { features: ['rms'], config: CONFIG });
    expect(await loop).toHaveLength(expected.times.length);
    expect(errors).toEqual([]);
  });

  test('an offline rendering gives all its frames, though its end waits behind a long queue', async () => {
    // Shared memory then gives every frame at the first message, and the rest of the queue brings none.
    Atomics.waitAsync = undefined;
    const context = new FakeOfflineContext();
    const analyzer = await context.open({ transport });
    const loop = collect(analyzer.frames());
    await settle();

    renderIntoSlowQueue(context);
    await settle();
    context.complete();
    await analyzer.flush();

    const expected = analyze(new Float32Array(context.length), RATE, { features: ['rms'], config: CONFIG });
    expect(await loop).toHaveLength(expected.times.length);
  });

  test('an offline rendering whose last frames never come is reported', async () => {
    const context = new FakeOfflineContext();
    const analyzer = await context.open({ transport });
    const errors = record(analyzer, 'error');

    context.render(BLOCKS - 10);
    context.complete();

    await expect(analyzer.flush()).rejects.toThrow('its last frames never came');
    expect(errors).toMatchObject([{ code: 'context-closed' }]);
  });

  test('close counts the frames that the browser is holding up', async () => {
    const write = vi.spyOn(Publisher.prototype, 'write');
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    record(analyzer);
    await context.play(10);

    const stall = holdUpMessages();
    context.render(BLOCKS);
    const closing = analyzer.close();
    await stall;
    await context.during(closing);

    const { delivered, dropped } = analyzer.stats;
    expect(delivered + dropped).toBe(write.mock.calls.length);
  });
});

test('an end that never came is not taken for one that did by a second call that waits for it', async () => {
  const { port1 } = new MessageChannel();
  const receiver = new Receiver(port1, {});
  await Promise.all([receiver.limitWait(), receiver.limitWait()]);
  expect(await receiver.ended).toBe(false);
  port1.close();
});
