import { afterEach, describe, expect, test, vi } from 'vitest';
import { openReader } from '../../../src/index.js';
import { collect, FakeContext, record, settle, TRANSPORTS } from './fake-audio.js';

afterEach(() => {
  vi.restoreAllMocks();
});

/** Blocks in 100 frames. */
const SECOND = 125;

/** Counts the times that the audio thread wakes any reader, by either transport, while it plays. */
async function countWakes(context: FakeContext, blocks: number): Promise<number> {
  const notify = vi.spyOn(Atomics, 'notify');
  const post = vi.spyOn(MessagePort.prototype, 'postMessage');
  await context.play(blocks);
  const wakes = notify.mock.calls.length + post.mock.calls.filter(([message]) => message?.kind === 'frames').length;
  vi.restoreAllMocks();
  return wakes;
}

test('the first subscription of a page gets its windows at once, and a loop keeps them through a close', async () => {
  const context = new FakeContext();
  const analyzer = await context.open();
  const options = { feature: 'rms', frames: 4, stride: 4 };
  const [looping, calls] = [collect(analyzer.windows(options)), []];
  analyzer.subscribeWindow(options, ({ index }) => calls.push(index));
  context.render(10);
  analyzer.poll();
  await context.during(analyzer.close());
  expect([(await looping).map(({ index }) => index), calls]).toEqual([
    [0, 4],
    [0, 4],
  ]);
});

describe.each(TRANSPORTS)('on %s', (transport) => {
  test('a window wakes the page once, in the block that completes it, also after a reset', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const lateness = [];
    analyzer.subscribeWindow({ feature: 'rms', frames: 19, stride: 8 }, ({ time }) => {
      lateness.push(context.currentTime - (time + 0.18 + analyzer.info.latency));
    });
    for (let run = 0; run < 2; run++) {
      await context.play(31);
      expect(await countWakes(context, 2 * SECOND)).toBe(25);
      await analyzer.reset();
    }
    expect(lateness).toHaveLength(52);
    expect(Math.max(...lateness)).toBeLessThan(128 / 16000);
  });

  test('each reader is woken in its own rhythm, and one with no subscriber four times a second', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const reader = openReader(analyzer.createReader());
    const frames = [];
    reader.subscribe(({ index }) => frames.push(index), { batchSeconds: 0.1 });
    await settle();
    await context.play(10);
    expect(await countWakes(context, SECOND)).toBe(10 + 4);
    await analyzer.pause();
    await settle();
    expect(frames).toEqual(Array.from({ length: analyzer.stats.delivered }, (_, index) => index));
    await context.during(analyzer.close());
    expect(analyzer.stats.dropped).toBe(0);
  });

  test('a late subscriber gets no frame from before its call, and each later one at once', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    await context.play(50);
    const frames = record(analyzer);
    await settle();
    await context.play(5);
    expect(frames.map(({ index }) => index)).toEqual([40, 41, 42, 43]);
  });

  test('a subscriber that takes over from another loses and repeats no frame', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const indices = [];
    for (const batchSeconds of [0.3, 0.07, 0.5, 0]) {
      const stop = analyzer.subscribe(({ index }) => indices.push(index), { batchSeconds });
      await context.play(25);
      stop();
    }
    expect(indices).toEqual(Array.from({ length: 80 }, (_, index) => index));
  });

  test('a subscriber that comes just before another leaves takes over from it too', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const indices = [];
    const stop = analyzer.subscribe(({ index }) => indices.push(index), { batchSeconds: 0.3 });
    await context.play(25);
    analyzer.subscribe(({ index }) => indices.push(index));
    stop();
    await context.play(25);
    expect(indices).toEqual(Array.from({ length: 40 }, (_, index) => index));
  });

  test('a subscriber that waits for its first batch loses nothing when another comes', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    await context.play(5);
    const indices = [];
    analyzer.subscribe(({ index }) => indices.push(index), { batchSeconds: 0.5 });
    await settle();
    await context.play(5);
    const later = record(analyzer);
    await settle();
    await context.play(15);
    expect(indices).toEqual(Array.from({ length: 16 }, (_, at) => 4 + at));
    expect(later.map(({ index }) => index)).toEqual(indices.slice(4));
  });

  test('all the subscribers that come before the first await get frame 0', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const firstIndices = [];
    for (const [at, batchSeconds] of [0.3, 0.1, 0].entries()) {
      analyzer.subscribe(({ index }) => (firstIndices[at] ??= index), { batchSeconds });
    }
    // The audio thread runs on before it hears of them.
    context.render(5);
    await context.play(25);
    expect(firstIndices).toEqual([0, 0, 0]);
  });

  test('a model that blocks the thread for two strides gets windows that are at most bufferSeconds old', async () => {
    for (const [newestOnly, limit] of [
      [false, 0.4],
      [true, 0.08],
    ]) {
      const context = new FakeContext();
      // The model's time passes on the page's clock too.
      vi.spyOn(performance, 'now').mockImplementation(() => 1000 * context.currentTime);
      const analyzer = await context.open({ transport, bufferSeconds: newestOnly ? 5 : 0.4 });
      const windows = [];
      const loop = async () => {
        for await (const window of analyzer.windows({ feature: 'rms', frames: 10, stride: 8, newestOnly })) {
          const lag = context.currentTime - (window.time + 0.09 + analyzer.info.latency);
          if (windows.push({ ...window, lag }) === 20) return;
          context.render(20);
        }
      };
      const looping = loop();
      await context.play(13);
      await looping;
      expect(Math.max(...windows.map(({ lag }) => lag))).toBeLessThanOrEqual(limit + 1e-9);
      for (const [at, { index, skipped }] of windows.slice(1).entries()) {
        expect(index - windows[at].index).toBe(8 * (1 + skipped));
      }
      expect([windows.at(-1).skipped, analyzer.stats.dropped]).toEqual([1, 0]);
    }
  });

  test('after reset a loop gets nothing from before it, and is told so; pause and flush keep what waits', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const reader = openReader(analyzer.createReader());
    const options = { feature: 'rms', frames: 8, stride: 8 };
    const [windowLoops, frameLoops] = [[analyzer.windows(options), reader.windows(options)], [analyzer.frames()]];
    const drops = record(analyzer, 'drop');
    await settle();
    await context.play(SECOND / 5);
    frameLoops.push(analyzer.frames());
    await context.play((4 * SECOND) / 5);
    await analyzer.reset();
    await context.play(SECOND / 5);
    await Promise.all([analyzer.pause(), analyzer.flush()]);
    await context.during(analyzer.close());

    // One second completes 100 frames, and so 12 windows. The fifth of a second after it has 21 with its end.
    for (const loop of windowLoops) {
      expect(await collect(loop)).toMatchObject([
        { index: 100, skipped: 12 },
        { index: 108, skipped: 0 },
      ]);
    }
    for (const loop of frameLoops) expect((await collect(loop))[0].index).toBe(100);
    expect([drops, analyzer.stats]).toMatchObject([[{ index: 0, count: 100 }], { delivered: 21, dropped: 100 }]);
  });

  test('skipped also counts the windows that went with lost frames', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport, bufferSeconds: 0.5 });
    const looping = collect(analyzer.windows({ feature: 'rms', frames: 1 }));
    await context.play(10);
    context.render(5 * SECOND);
    await context.play(100);
    await analyzer.pause();
    await context.during(analyzer.close());
    const windows = await looping;
    expect(analyzer.stats.dropped).toBeGreaterThan(100);
    for (const [at, { index, skipped }] of windows.slice(1).entries())
      expect(index - windows[at].index).toBe(1 + skipped);
  });
});

test('poll delivers what waits in shared memory, and a listener may call it', async () => {
  const context = new FakeContext();
  const analyzer = await context.open();
  const indices = [];
  analyzer.subscribe(() => analyzer.poll(), { batchSeconds: 1 });
  analyzer.subscribe(({ index }) => indices.push(index), { batchSeconds: 1 });
  context.render(5);
  analyzer.poll();
  expect(indices).toEqual([0, 1, 2, 3]);
});
