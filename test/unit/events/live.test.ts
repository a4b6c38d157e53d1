import { describe, expect, test, vi } from 'vitest';
import { openReader } from '../../../src/index.js';
import { Connection } from '../../../src/transport/audio/connection.js';
import { collect, FakeContext, settle, TRANSPORTS } from '../live/fake-audio.js';
import { CONFIG, FEATURES, RATE, spans, utterancesByLevel } from './by-level.js';

const blocksIn = (seconds) => Math.round((seconds * RATE) / 128);

describe.each(TRANSPORTS)('on %s', (transport) => {
  /** An analyzer that hears speech from 0.4 s until `end`. */
  async function open(end = Infinity, options = {}) {
    const context = new FakeContext();
    const source = context.createSource((frame) => [frame >= 0.4 * RATE && frame < end * RATE ? 0.9 : 0]);
    const analyzer = await context.open({ source, features: FEATURES, config: CONFIG, transport, ...options });
    return { context, analyzer };
  }

  describe.each(['the page', 'a reader'])('%s', (place) => {
    test.each([
      ['pause', ({ analyzer }) => analyzer.pause()],
      ['flush', ({ analyzer }) => analyzer.flush()],
      ['pause and flush', ({ analyzer }) => Promise.all([analyzer.pause(), analyzer.flush()])],
      ['reset', ({ analyzer }) => analyzer.reset()],
      ['configure', ({ analyzer }) => analyzer.configure({ ...CONFIG, sampleRate: 8000 })],
      ['setSource', ({ analyzer, context }) => analyzer.setSource(context.createSource(() => [0]))],
      ['close', ({ analyzer }) => void analyzer.close()],
    ])('gets the whole of the open utterance at a %s, with no further sound', async (_name, call) => {
      const { context, analyzer } = await open();
      const source = place === 'a reader' ? openReader(analyzer.createReader()) : analyzer;
      const loop = utterancesByLevel(source);
      const first = loop.next();
      await settle();
      await context.play(blocksIn(0.8));
      await call({ analyzer, context });
      expect((await first).value).toMatchObject({ start: 0.1, end: 0.8, sampleRate: RATE, lostSeconds: 0 });
      await context.during(analyzer.close());
      expect(await collect(loop)).toEqual([]);
    });
  });

  test('two runs stay apart, though the page hears of both at once', async () => {
    const { context, analyzer } = await open();
    const loop = collect(utterancesByLevel(analyzer));
    await context.play(blocksIn(0.4));
    context.render(blocksIn(0.4));
    for (const { analysis } of context.processors) analysis.flush();
    context.render(blocksIn(0.4));
    await settle();
    analyzer.close();
    expect(spans(await loop)).toEqual([
      [0.1, 0.8],
      [0.8, 1.2],
    ]);
  });

  test('lost frames are reported, and the rest keep their times', async () => {
    const { context, analyzer } = await open(Infinity, { bufferSeconds: 0.4 });
    const loop = collect(utterancesByLevel(analyzer, { silenceSeconds: 10 }));
    await context.play(blocksIn(0.8));
    context.render(blocksIn(4));
    await context.play(blocksIn(0.8));
    const { dropped } = analyzer.stats;
    analyzer.close();
    const found = await loop;
    expect(spans(found)).toEqual([[0.1, 5.6]]);
    expect(dropped).toBeGreaterThan(50);
    expect(found[0].lostSeconds).toBeCloseTo(dropped / 100, 9);
    expect(found[0].samples.filter((sample) => sample === 0)).toHaveLength(0.3 * RATE + 160 * dropped);
  });

  test('a gap that ends an utterance is reported on both sides', async () => {
    const { context, analyzer } = await open(Infinity, { bufferSeconds: 0.4 });
    const loop = collect(utterancesByLevel(analyzer));
    await context.play(blocksIn(0.8));
    context.render(blocksIn(8));
    await context.play(blocksIn(0.8));
    analyzer.close();
    const [before, after] = await loop;
    expect(before.lostSeconds).toBeCloseTo(0.7, 9);
    expect(after.lostSeconds).toBeCloseTo(0.3, 9);
    expect(after.end).toBe(9.6);
  });

  test.each([
    ['alone', false, 14],
    ['with onStart', true, 48],
  ])('%s, the page is woken seldom, and yet on time', async (_name, hasOnStart, mostWakes) => {
    const { context, analyzer } = await open(1.23);
    const times = {};
    const onStart = hasOnStart ? () => Object.assign(times, { start: context.currentTime }) : undefined;
    utterancesByLevel(analyzer, { onStart })
      .next()
      .then(() => Object.assign(times, { end: context.currentTime }));
    const { sendAll } = Connection.prototype;
    let wakes = 0;
    let framesAtWake = 0;
    const counting = vi.spyOn(Connection.prototype, 'sendAll').mockImplementation(function () {
      const frames = Math.floor(context.frame / 160);
      if (frames > framesAtWake) wakes++;
      framesAtWake = frames;
      sendAll.call(this);
    });
    await context.play(blocksIn(4));
    counting.mockRestore();
    expect(wakes).toBeLessThanOrEqual(mostWakes);
    expect(times.end).toBeCloseTo(1.23 + 0.7, 1);
    if (hasOnStart) expect(times.start).toBeLessThanOrEqual(0.4 + 0.08);
  });

  test('a failure delivers the open utterance, and then ends the loop', async () => {
    const { context, analyzer } = await open();
    analyzer.on('error', () => {});
    const loop = utterancesByLevel(analyzer);
    await context.play(blocksIn(0.8));
    for (const node of context.processors) node.onprocessorerror({ message: 'a test' });
    expect((await loop.next()).value.start).toBe(0.1);
    await expect(loop.next()).rejects.toMatchObject({ code: 'processor-failed' });
  });
});
