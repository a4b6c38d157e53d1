import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { analyze, openReader } from '../../../src/index.js';
import { Publisher } from '../../../src/transport/audio/publisher.js';
import { noise } from '../../support/signals.js';
import { CONFIG, collect, FakeContext, RATE, record, settle, TRANSPORTS } from './fake-audio.js';

afterEach(() => {
  vi.restoreAllMocks();
});

const withHop = (hopSize: number) => ({ ...CONFIG, stft: { fftSize: 256, hopSize } });

describe.each(TRANSPORTS)('on %s', (transport) => {
  test('after any calls and stalls, the frames written are those delivered and those dropped', async () => {
    const write = vi.spyOn(Publisher.prototype, 'write');
    const names = ['configure', 'pause', 'resume', 'flush', 'reset', 'setSource', 'stall', 'play', 'window', 'loop'];
    const steps = fc.array(fc.record({ name: fc.constantFrom(...names), size: fc.nat(9), awaited: fc.boolean() }), {
      minLength: 5,
      maxLength: 25,
    });
    const totals = { delivered: 0, dropped: 0 };

    const property = fc.asyncProperty(steps, fc.boolean(), fc.nat(30), async (steps, isSubscribed, lastStall) => {
      write.mockClear();
      const context = new FakeContext();
      const analyzer = await context.open({ transport, bufferSeconds: 0.4, features: ['rms'] });
      const reader = openReader(analyzer.createReader());
      const [seen, seenByReader, drops] = [isSubscribed && record(analyzer), record(reader), record(reader, 'drop')];
      const pending = [];
      const loops = [];
      await settle();

      for (const { name, size, awaited } of steps) {
        if (name === 'stall') context.render(4 * size ** 2);
        else if (name === 'play') await context.play(size);
        else if (name === 'window') analyzer.subscribeWindow({ feature: 'rms', frames: 4, stride: 1 + size }, () => {});
        else if (name === 'loop') loops.push(analyzer.frames());
        else if (name === 'configure') pending.push(analyzer.configure(withHop(60 + 50 * size)));
        else if (name === 'setSource') pending.push(analyzer.setSource(context.createSource(() => [size])));
        else pending.push(analyzer[name]());
        if (awaited) await Promise.all(pending);
      }
      const outcomes = Promise.allSettled(pending);
      context.render(lastStall);
      const closing = analyzer.close();
      const seenAtClose = seen.length;
      context.render(2);
      await context.during(closing);
      await vi.waitUntil(() => reader.state === 'closed', { timeout: 30_000, interval: 1 });
      await Promise.all(loops.map(collect));

      const written = write.mock.calls.length;
      for (const { stats } of [analyzer, reader]) expect(stats.delivered + stats.dropped).toBe(written);
      const lost = drops.flatMap(({ index, count }) => Array.from({ length: count }, (_, at) => index + at));
      const indices = [...seenByReader.map(({ index }) => index), ...lost].sort((a, b) => a - b);
      expect(indices).toEqual(Array.from({ length: written }, (_, index) => index));
      expect(seen.length).toBe(seenAtClose);
      if (seen && loops.length === 0) expect(analyzer.stats.delivered).toBe(seen.length);
      for (const { reason } of await outcomes) expect(reason?.code ?? 'closed').toBe('closed');
      totals.delivered += analyzer.stats.delivered;
      totals.dropped += analyzer.stats.dropped;
    });
    await fc.assert(property, { seed: 10, numRuns: 80 });
    expect(Math.min(totals.delivered, totals.dropped)).toBeGreaterThan(1000);
  }, 120_000);

  test.each(['running', 'paused'])('frames that a closed context held back are counted, when %s', async (state) => {
    const write = vi.spyOn(Publisher.prototype, 'write');
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const reader = openReader(analyzer.createReader());
    analyzer.on('error', () => {});
    const failures = record(reader, 'error');
    for (const each of [analyzer, reader]) each.subscribe(() => {}, { batchSeconds: 1 });
    await settle();
    await context.play(30);
    if (state === 'paused') await analyzer.pause();
    await context.play(30);
    context.close();
    await Promise.all([analyzer.close(), vi.waitUntil(() => failures.length > 0, { timeout: 30_000 })]);
    for (const { stats } of [analyzer, reader]) expect(stats.delivered + stats.dropped).toBe(write.mock.calls.length);
  });

  test('flush ends a take as analyze ends a clip, also during a pause, and the next take starts afresh', async () => {
    const context = new FakeContext();
    const samples = noise(2 * 1280);
    const analyzer = await context.open({ transport, source: context.createSource((frame) => [samples[frame]]) });
    const frames = record(analyzer);
    context.render(10);
    await analyzer.flush();
    context.render(10);
    await Promise.all([analyzer.pause(), analyzer.flush(), analyzer.flush()]);
    const takes = [samples.subarray(0, 1280), samples.subarray(1280)];
    const expected = takes.flatMap((take) => [...analyze(take, RATE, { features: ['rms'], config: CONFIG }).rms.data]);
    expect(frames.map(({ rms }) => rms)).toEqual(expected);
  });

  test('calls take effect in their order, though configure has to wait for its code', async () => {
    const context = new FakeContext();
    const analyzer = await context.open({ transport });
    const order = [];
    const calls = [
      analyzer.configure(withHop(64)),
      analyzer.pause(),
      analyzer.configure(withHop(32)),
      analyzer.resume(),
    ];
    await Promise.all(calls.map((call, at) => call.then(() => order.push(at))));
    expect([order, analyzer.state, analyzer.info.hopDuration]).toEqual([[0, 1, 2, 3], 'running', 32 / RATE]);
  });

  test('setSource keeps the subscribers, mixes no two sources, and survives a refusal', async () => {
    const context = new FakeContext();
    const stereo = context.createSource(() => [2, 3]);
    const config = { stft: { fftSize: 256, hopSize: 160, center: false } };
    const analyzer = await context.open({
      transport,
      config,
      features: ['rms'],
      source: context.createSource(() => [1]),
    });
    const frames = record(analyzer);
    const windows = collect(analyzer.windows({ feature: 'rms', frames: 3 }));
    const broken = Object.assign(context.createGain(), { connect: () => expect.unreachable() });
    for (const [source, options] of [[stereo], [stereo, { channel: 1 }], [broken], [stereo, { channel: 0 }]]) {
      await context.play(10);
      const switching = context.during(analyzer.setSource(source, options));
      if (source === broken) await expect(switching).rejects.toMatchObject({ code: 'source-unavailable' });
      else await switching;
    }
    await context.play(10);
    await context.during(analyzer.close());
    expect([...new Set(frames.map(({ rms }) => rms))]).toEqual([1, 2.5, 3, 2]);
    expect(frames.map(({ index }) => index)).toEqual([...frames.keys()]);
    for (const { data } of await windows) expect(new Set(data).size).toBe(1);
  });
});

test.each([
  [48000, 160, 160],
  [48000, 160, 320],
  [44100, 256, 256],
])('at %i Hz, analyzers of one source with hops %i and %i cut it at the same samples', async (rate, ...hops) => {
  const context = new FakeContext(rate);
  const samples = noise(rate);
  const source = context.createSource((frame) => [samples[frame], samples[frame]]);
  const open = (channel: number) =>
    context.open({ source, channel, features: ['rms'], config: { ...withHop(hops[channel]), sampleRate: 16000 } });
  const left = record(await open(0));
  context.render(7);
  const analyzer = await open(1);
  const right = record(analyzer);
  context.render(100);
  await analyzer.flush();
  const restart = right.length;
  context.render(100);
  await analyzer.pause();
  await vi.waitUntil(() => left.at(-1)?.time >= right.at(-1).time - 1e-9);
  // The frames at the ends of a run hold its padding.
  const inner = [...right.slice(2, restart - 2), ...right.slice(restart + 2)];
  expect(inner.length).toBeGreaterThan(10);
  for (const { time, rms } of inner)
    expect(left.find((frame) => Math.abs(frame.time - time) < 1e-9)?.rms).toBeCloseTo(rms, 6);
});

test('a channel that is missing from the very first block is reported', async () => {
  const context = new FakeContext();
  const opening = context.open({ channel: 1, source: context.createSource(() => [1]) });
  const errors = await context.during(opening.then((analyzer) => record(analyzer, 'error')));
  await context.play(2);
  expect(errors.map(({ code }) => code)).toEqual(['no-such-channel']);
});

test('the new calls refuse bad arguments by name', async () => {
  const context = new FakeContext();
  const analyzer = await context.open();
  await expect(analyzer.setSource('mic')).rejects.toThrow("source is 'mic'");
  await expect(analyzer.setSource(context.createGain(), { deviceId: 'a' })).rejects.toThrow('deviceId');
  await expect(analyzer.setSource(context.createGain(), { chanel: 1 })).rejects.toThrow('Did you mean channel?');
  await expect(analyzer.pause({ release: true })).rejects.toThrow('release is not an option');
  await expect(analyzer.pause({ releaseMicrophone: true })).rejects.toThrow("needs the source 'microphone'");
  expect(() => analyzer.mediaTime({ time: 1 })).toThrow('time is');
  expect(analyzer.mediaTime(1)).toBeUndefined();
});
