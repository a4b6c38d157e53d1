import { setImmediate as nextTask } from 'node:timers/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fallbackLoops } from '../../../src/engine/js/index.js';
import { createPlan } from '../../../src/features/all.js';
import { allLoops } from '../../../src/features/generated/families.js';
import { analyze, createAnalyzer, createExtractor, openReader } from '../../../src/index.js';
import { createBuffer } from '../../../src/live/streams.js';
import { Analysis } from '../../../worklet/analysis.js';
import { Downmix } from '../../../worklet/downmix.js';
import { noise } from '../../support/signals.js';

const RATE = 16000;
const CONFIG = { stft: { fftSize: 256, hopSize: 160 }, mel: { bands: 20 } };

const closers = [];
afterEach(() => {
  for (const close of closers.splice(0)) close();
  vi.unstubAllGlobals();
});

/** The audio thread's side and one reader, joined by real ports, on a clock that the test turns. */
function connect(transport, { features = ['logMel', 'rms'], config = CONFIG, bufferSeconds = 5, firstFrame = 0 } = {}) {
  vi.stubGlobal('sampleRate', RATE);
  vi.stubGlobal('currentFrame', firstFrame);
  const setup = { transport, bufferSeconds };
  const analysis = new Analysis({ backlogSamples: bufferSeconds * RATE }, [fallbackLoops, ...allLoops], {
    postMessage() {},
  });
  let id = 0;
  const configure = (config) => {
    const { plan, layout } = createPlan(features, config, RATE);
    return analysis.configure(plan, { id: id++, layout }, createBuffer(layout, setup)).stream;
  };
  const stream = configure(config);
  const open = () => {
    const { port1, port2 } = new MessageChannel();
    analysis.connect(port1);
    const handle = { transfer: [port2, new MessageChannel().port1], setup, stream, state: 'running' };
    const reader = openReader(handle);
    closers.push(() => reader.close());
    const [frames, drops] = [[], []];
    reader.subscribe((frame) => frames.push(frame));
    reader.on('drop', (drop) => drops.push(drop));
    return { reader, handle, frames, drops };
  };
  const push = (samples: Float32Array, blockSize = 128) => {
    for (let at = 0; at < samples.length; at += blockSize) {
      const block = samples.subarray(at, at + blockSize);
      analysis.process([block]);
      globalThis.currentFrame += block.length;
    }
  };
  closers.push(() => analysis.stop());
  return { analysis, configure, push, open, ...open() };
}

const until = (condition: () => boolean) => vi.waitUntil(condition, { timeout: 60_000, interval: 2 });

function extract(samples: Float32Array, config = CONFIG, features = ['logMel', 'rms']) {
  const frames = [];
  createExtractor({ inputRate: RATE, features, config }).push(samples, (frame) => frames.push(frame));
  return frames;
}

describe.each(['shared-memory', 'messages'])('on %s', (transport) => {
  test.each([1, 100, 128, 256, 5000])('blocks of %i samples give the extractor’s frames', async (blockSize) => {
    for (const hopSize of [7, 160, 700]) {
      const config = { ...CONFIG, stft: { fftSize: 256, hopSize } };
      const { push, frames } = connect(transport, { config });
      const samples = noise(2500);
      push(samples, blockSize);
      const expected = extract(samples, config);
      await until(() => frames.length === expected.length);
      expect(frames).toEqual(expected);
    }
  });

  test('time follows a clock that skips, and ignores one that is stale', async () => {
    const { push, frames } = connect(transport, { firstFrame: RATE });
    push(new Float32Array(1600), 160);
    globalThis.currentFrame -= 160;
    push(new Float32Array(160), 160);
    globalThis.currentFrame += 160;
    push(new Float32Array(1440), 160);
    globalThis.currentFrame += RATE / 2;
    push(new Float32Array(1600), 160);
    await until(() => frames.length === 30);
    for (const { index, time } of frames) expect(time).toBeCloseTo(1 + index / 100 + (index < 20 ? 0 : 0.5), 9);
  });

  test('long after the start, time follows a skip within 32 blocks', async () => {
    const { push, frames } = connect(transport, { bufferSeconds: 10 });
    push(new Float32Array(600 * 160), 160);
    globalThis.currentFrame += RATE / 2;
    push(new Float32Array(40 * 160), 160);
    await until(() => frames.length === 640);
    for (const { index, time } of frames.slice(0, 600)) expect(time).toBeCloseTo(index / 100, 9);
    for (const { index, time } of frames.slice(631)) expect(time).toBeCloseTo(index / 100 + 0.5, 9);
  });

  test('a reset after hours finds the clock at once', async () => {
    const { analysis, push, frames } = connect(transport, { firstFrame: 2 ** 33 });
    push(new Float32Array(1600));
    analysis.reset();
    push(new Float32Array(1600));
    await until(() => frames.length === 20);
    for (const { index, time } of frames) expect(time).toBeCloseTo(2 ** 33 / RATE + index / 100, 6);
  });

  test('after a reset or a pause, PCEN starts afresh', async () => {
    const { analysis, push, frames } = connect(transport, { features: ['pcen'] });
    const samples = noise(1600);
    push(samples);
    analysis.reset();
    push(samples);
    analysis.setPaused(true);
    push(samples);
    analysis.setPaused(false);
    push(samples);
    await until(() => frames.length === 30);
    const fresh = extract(samples, CONFIG, ['pcen']).map((frame) => frame.pcen);
    expect(frames.map((frame) => frame.pcen)).toEqual([...fresh, ...fresh, ...fresh]);
  });

  test('a stalled reader holds a bounded backlog, and hears of every loss though no more frames come', async () => {
    const { push, reader, frames, drops } = connect(transport, { bufferSeconds: 1 });
    push(new Float32Array(30 * RATE));
    await until(() => frames.at(-1)?.index === 2999);
    expect(frames.length).toBeGreaterThanOrEqual(100);
    expect(frames.length).toBeLessThanOrEqual(transport === 'messages' ? 310 : 100);
    expect(drops).toEqual([{ index: expect.any(Number), count: 3000 - frames.length }]);
    expect(reader.stats).toEqual({ delivered: frames.length, dropped: 3000 - frames.length, badSamples: 0 });
  });

  test('a stalled reader gets the frames of every config that it slept through', async () => {
    const { push, configure, reader, frames } = connect(transport);
    for (let bands = 1; bands <= 10; bands++) {
      configure({ ...CONFIG, mel: { bands } });
      push(new Float32Array(1600).fill(Number.NaN, 0, 1));
    }
    await until(() => frames.length === 100);
    for (const [at, frame] of frames.entries()) {
      expect([frame.index, frame.logMel.length]).toEqual([at, 1 + Math.floor(at / 10)]);
    }
    expect(reader.stats.badSamples).toBe(10);
  });

  test('a later reader starts at the present, and one that closes leaves the others reading', async () => {
    const { push, open, reader } = connect(transport);
    push(new Float32Array(1600));
    const late = open();
    await reader.close();
    await nextTask();
    push(new Float32Array(1600));
    await until(() => late.frames.length === 10);
    expect([late.frames[0].index, late.drops]).toEqual([10, []]);
  });
});

test('a slow iterator keeps the newest frames, and its losses are announced', async () => {
  const { push, reader, frames, drops } = connect('shared-memory', { bufferSeconds: 0.1 });
  const iterator = reader.frames();
  for (let count = 10; count <= 30; count += 10) {
    push(new Float32Array(1600));
    await until(() => frames.length === count);
  }
  await reader.close();
  const indices = [];
  for await (const { index } of iterator) indices.push(index);
  expect(indices).toEqual(frames.slice(20).map((frame) => frame.index));
  expect([drops.length, reader.stats.dropped, reader.stats.delivered]).toEqual([20, 20, 10]);
});

test('leaving the loop ends an iterator, and settles the calls that wait', async () => {
  const { push, reader, frames, drops } = connect('messages', { bufferSeconds: 0.01 });
  const iterator = reader.frames();
  const waiting = [iterator.next(), iterator.next()];
  await iterator.return();
  expect((await Promise.all(waiting)).map(({ done }) => done)).toEqual([true, true]);
  push(new Float32Array(1600));
  await until(() => frames.length === 10);
  expect(drops).toEqual([]);
});

test('a listener may add and remove listeners, and close', async () => {
  const { push, reader } = connect('shared-memory');
  const log = [];
  const stopFirst = reader.subscribe(({ index }) => {
    log.push(`first ${index}`);
    stopFirst();
    stopSecond();
    reader.subscribe(({ index }) => log.push(`third ${index}`) && reader.close());
    reader.subscribe(({ index }) => log.push(`fourth ${index}`));
  });
  const stopSecond = reader.subscribe(() => log.push('second'));
  push(new Float32Array(1600));
  await until(() => reader.state === 'closed');
  expect(log).toEqual(['first 0', 'third 1']);
});

test('a window of a feature with hidden columns equals analyze on the same frames', async () => {
  const config = {
    ...CONFIG,
    stft: { ...CONFIG.stft, center: false },
    wholeClip: { mfccRange: 5, normalize: 'columns' },
  };
  const { push, reader } = connect('shared-memory', { features: ['mfcc'], config });
  const windows = [];
  reader.subscribeWindow({ feature: 'mfcc', frames: 10, stride: 15 }, (window) => windows.push(window));
  const samples = noise(8000);
  push(samples);
  await until(() => windows.length === 3);
  for (const { data, shape, index } of windows) {
    const clip = samples.subarray(160 * index, 160 * (index + 9) + 256);
    expect({ data, shape }).toEqual(analyze(clip, RATE, { features: ['mfcc'], config }).mfcc);
  }
});

test('an odd FFT size runs, and info names the bands that hold no bin', async () => {
  // The bins are 16000 / 17 = 941 Hz apart, and band b spans 250·b to 250·(b + 2) Hz.
  const config = { stft: { fftSize: 17, hopSize: 160 }, mel: { scale: 'linear', bands: 7, maxHz: 2000 } };
  const { push, reader, frames } = connect('messages', { config });
  push(noise(1600));
  await until(() => frames.length === 10);
  expect(frames).toEqual(extract(noise(1600), config));
  expect(reader.info.emptyBands).toEqual([0, 1, 4, 5]);
});

test('a reader refuses bad arguments by name', async () => {
  const { reader, handle } = connect('messages');
  const listener = () => {};
  expect(() => reader.subscribe('f')).toThrow('listener is');
  expect(() => reader.subscribe(listener, { resue: true })).toThrow('Did you mean reuse?');
  expect(() => reader.subscribeWindow({ feature: 'pcen', frames: 2 }, listener)).toThrow("one of 'logMel', 'rms'");
  expect(() => reader.subscribeWindow({ feature: 'rms', frames: 0 }, listener)).toThrow('frames is 0');
  expect(() => reader.on('frame', listener)).toThrow("event is 'frame'");
  expect(() => openReader({})).toThrow('createReader()');
  expect(() => openReader(handle)).toThrow('has not been opened');
  await reader.close();
  expect(() => reader.subscribe(listener)).toThrow(expect.objectContaining({ code: 'closed' }));
});

test.each([
  [undefined, 'invalid-option', 'options'],
  [{ source: 'mic' }, 'invalid-option', "'microphone'"],
  [{ features: ['logmel'] }, 'invalid-option', 'Did you mean logMel?'],
  [{ bufferSecond: 1 }, 'invalid-option', 'Did you mean bufferSeconds?'],
  [{ bufferSeconds: 1e9 }, 'invalid-option', '600'],
  [{ channel: -1 }, 'invalid-option', 'channel'],
  [{ source: { getAudioTracks() {} }, deviceId: 'a' }, 'invalid-option', 'deviceId'],
  [{}, 'unsupported', 'createExtractor'],
])('createAnalyzer(%o) fails with %s', async (options, code, words) => {
  const starting = createAnalyzer(options && { source: 'microphone', features: ['rms'], ...options });
  await expect(starting).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

test('the downmix takes any block size, and keeps it through silence', () => {
  const downmix = new Downmix(undefined);
  expect(downmix.mix([])).toEqual(new Float32Array(128));
  expect(downmix.mix([Float32Array.of(1, 2), Float32Array.of(2, 4), Float32Array.of(6, 0)])).toEqual(
    Float32Array.of(3, 2),
  );
  expect(downmix.mix([])).toEqual(new Float32Array(2));
});
