import { setImmediate as nextTask } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { analyze, createExtractor } from '../../../src/index.js';
import { noise } from '../../support/signals.js';
import { CONFIG, collect, RATE, record } from '../live/fake-audio.js';

const OPTIONS = { features: ['logMel', 'rms'], config: CONFIG };
const open = (options = {}) => createExtractor({ inputRate: RATE, ...OPTIONS, ...options });

test('every way of subscribing gives the frames of analyze, and no window spans two streams', async () => {
  const extractor = open();
  const samples = noise(RATE / 4);
  const [frames, reused, windows] = [record(extractor), [], []];
  extractor.subscribe((frame) => reused.push(structuredClone(frame)), { reuse: true, batchSeconds: 1 });
  extractor.subscribeWindow({ feature: 'logMel', frames: 10, stride: 10 }, (window) => windows.push(window));
  const loops = [extractor.frames(), extractor.windows({ feature: 'logMel', frames: 10, stride: 10 })].map(collect);
  for (let take = 0; take < 2; take++) {
    extractor.push(samples);
    extractor.flush();
  }
  await extractor.close();

  const { data } = analyze(samples, RATE, OPTIONS).logMel;
  expect(frames.flatMap(({ logMel }) => [...logMel])).toEqual([...data, ...data]);
  expect(windows.map((window) => window.data)).toEqual([0, 200, 0, 200].map((at) => data.slice(at, at + 200)));
  expect(reused).toEqual(frames);
  expect(await Promise.all(loops)).toEqual([frames, windows.map((window) => ({ ...window, skipped: 0 }))]);
  expect([extractor.state, extractor.stats]).toEqual(['closed', { delivered: 52, dropped: 0, badSamples: 0 }]);
  expect(() => extractor.push(samples)).toThrow(expect.objectContaining({ code: 'closed' }));
});

test('a loop keeps bufferSeconds, or the newest window, and is told what it missed', async () => {
  const extractor = open({ bufferSeconds: 0.375 });
  const window = { feature: 'rms', frames: 10, stride: 10 };
  const loops = [extractor.windows(window), extractor.windows({ ...window, newestOnly: true })];
  const frameLoops = [extractor.frames(), extractor.frames()];
  extractor.push(noise(RATE));
  await extractor.close();
  const [queued, newest] = await Promise.all(loops.map(collect));
  expect(queued.map(({ index, skipped }) => `${index} ${skipped}`)).toEqual(['70 7', '80 0', '90 0']);
  expect(newest.map(({ index, skipped }) => `${index} ${skipped}`)).toEqual(['90 9']);
  for (const loop of frameLoops) expect(await collect(loop)).toHaveLength(38);
  expect(extractor.stats).toMatchObject({ delivered: 38, dropped: 62 });
});

test('a subscriber’s throw comes out of push, unless an error listener takes it, as it does a rejection', async () => {
  const extractor = open();
  const fault = new Error('mine');
  const stop = extractor.subscribe(() => {
    throw fault;
  });
  const frames = record(extractor);
  expect(() => extractor.push(noise(1600))).toThrow(fault);
  expect(frames).toHaveLength(10);

  const errors = record(extractor, 'error');
  extractor.push(noise(160));
  stop();
  extractor.subscribeWindow({ feature: 'rms', frames: 1 }, () => Promise.reject(fault));
  extractor.push(noise(160));
  await nextTask();
  expect(errors.map(({ code, cause }) => [code, cause])).toEqual(Array(2).fill(['listener-failed', fault]));
});

test('no listener is called after a close from inside push', () => {
  const extractor = open();
  const calls = [];
  extractor.subscribe(({ index }) => index === 1 && extractor.close());
  extractor.push(noise(1600), ({ index }) => calls.push(index));
  expect([calls, extractor.stats.delivered + extractor.stats.dropped]).toEqual([[0], 10]);
});

test('an extractor and its loops work behind a Proxy', async () => {
  const extractor = new Proxy(open(), {});
  const loop = new Proxy(extractor.windows({ feature: 'rms', frames: 5, stride: 5 }), {});
  extractor.push(noise(1600));
  await extractor.close();
  expect([extractor.stats.delivered, extractor.info.hopDuration]).toEqual([10, 0.01]);
  expect(await collect(loop)).toHaveLength(2);
});

test('bad options are refused by name', () => {
  expect(() => open({ bufferSeconds: 0 })).toThrow('bufferSeconds is 0');
  expect(() => open().windows({ feature: 'rms', frames: 2, newest: true })).toThrow('newest is not an option');
  expect(() => open().subscribeWindow({ feature: 'rms', frames: 2, newestOnly: true }, () => {})).toThrow('newestOnly');
  expect(() => open().subscribe(() => {}, { batchSeconds: -1 })).toThrow('batchSeconds is -1');
  expect(() => open().push(noise(1), 'listener')).toThrow('listener is');
});

test('reset discards what waits for a loop, and says so', async () => {
  const extractor = open();
  const [frames, windows] = [extractor.frames(), extractor.windows({ feature: 'rms', frames: 5, stride: 5 })];
  extractor.push(noise(1600));
  extractor.reset();
  extractor.push(noise(800));
  await extractor.close();
  expect(await collect(windows)).toMatchObject([{ index: 0, skipped: 2 }]);
  expect(await collect(frames)).toHaveLength(5);
  expect(extractor.stats).toMatchObject({ delivered: 5, dropped: 10 });
});
