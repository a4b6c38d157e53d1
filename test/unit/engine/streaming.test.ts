import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scalarFeatures, vectorFeatures } from '../../../src/features/all.js';
import { analyze, createExtractor } from '../../../src/index.js';
import { extractAll, KERNELS } from '../../support/frames.js';
import { babble, noise } from '../../support/signals.js';

const ALL = [...Object.keys(vectorFeatures), ...Object.keys(scalarFeatures)];
const KEYWORD = { sampleRate: 16000, stft: { fftSize: 512, windowSize: 400, hopSize: 160 }, mel: { bands: 40 } };

function valuesOf(frames, name): Float32Array {
  const rows = frames.map((frame) => (typeof frame[name] === 'number' ? [frame[name]] : frame[name]));
  const values = new Float32Array(rows.reduce((length, row) => length + row.length, 0));
  let at = 0;
  for (const row of rows) {
    values.set(row, at);
    at += row.length;
  }
  return values;
}

const bytesOf = (values: Float32Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

function expectSameBits(frames, others) {
  expect(frames.map(({ index, time }) => [index, time])).toEqual(others.map(({ index, time }) => [index, time]));
  for (const name of ALL)
    expect(bytesOf(valuesOf(frames, name)).equals(bytesOf(valuesOf(others, name))), name).toBe(true);
}

const randomConfig = fc.record({
  sampleRate: fc.constantFrom(undefined, 8000, 16000, 22050, 16001),
  input: fc.record({ preEmphasis: fc.constantFrom(0, 0.97) }),
  stft: fc.record({
    fftSize: fc.constantFrom(256, 400, 512, 331),
    windowSize: fc.integer({ min: 200, max: 256 }),
    hopSize: fc.integer({ min: 50, max: 900 }),
    placement: fc.constantFrom('center', 'start'),
    center: fc.boolean(),
    removeDc: fc.boolean(),
  }),
  padding: fc.record({ mode: fc.constantFrom('zeros', 'reflect', 'mirror'), silence: fc.constantFrom(0, 33) }),
  mel: fc.record({ bands: fc.integer({ min: 5, max: 30 }) }),
  delta: fc.record({ width: fc.constantFrom(3, 9), method: fc.constantFrom('savitzkyGolay', 'regression') }),
});

describe.each(KERNELS)('the %s kernel', (kernel) => {
  const options = { inputRate: 48000, features: ALL, config: KEYWORD, kernel };

  test('gives the same bits however the input is cut, and analyze gives them too', () => {
    const cuts = fc.array(fc.oneof(fc.nat(200), fc.nat(6000)), { maxLength: 8 }).map((sizes) => [...sizes, 128]);
    const rates = fc.constantFrom(8000, 16000, 44100, 48000);
    const property = fc.property(randomConfig, rates, cuts, fc.nat(20000), (config, inputRate, sizes, length) => {
      const samples = noise(length, length).fill(0, length / 3, length / 2);
      const random = { inputRate, features: ALL, config, kernel };
      const frames = extractAll(random, samples, sizes);
      expectSameBits(frames, extractAll(random, samples));
      const clip = analyze(samples, inputRate, { features: ALL, config, kernel });
      expect([...clip.times]).toEqual(frames.map(({ time }) => time));
      for (const name of ALL) expect(bytesOf(clip[name].data).equals(bytesOf(valuesOf(frames, name))), name).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test.each([48000, 16000])('takes bad samples at %i Hz as silence, and counts them', (inputRate) => {
    const clean = babble(inputRate, 12001);
    const spoiled = clean.slice();
    const faults = { 0: Number.NaN, 777: 1 / 0, 778: -1 / 0, 5000: 3e38, 12000: Number.NaN };
    for (const [at, value] of Object.entries(faults)) [clean[at], spoiled[at]] = [0, value];
    const atRate = { ...options, inputRate };
    expectSameBits(extractAll(atRate, spoiled, [127]), extractAll(atRate, clean));
    expect(analyze(spoiled, inputRate, { features: ['rms'], config: KEYWORD, kernel }).stats.badSamples).toBe(5);
  });

  test.each([0, 1e-40, 1e-11, 1, 9e11])('gives finite values at amplitude %d', (amplitude) => {
    const result = analyze(noise(20000, 1, amplitude).fill(0, 10000), 48000, { features: ALL, kernel });
    for (const name of ALL) expect(result[name].data.every(Number.isFinite), name).toBe(true);
  });

  test('starts afresh after reset and after flush, and shares nothing with another extractor', () => {
    const samples = babble(48000, 9000);
    const [extractor, other] = [createExtractor(options), createExtractor(options)];
    for (const end of [() => extractor.reset(), () => extractor.flush(() => {})]) {
      extractor.push(noise(7001), () => {});
      end();
      const frames = [];
      extractor.push(samples, (frame) => {
        other.push(noise(500), () => {});
        frames.push(frame);
      });
      extractor.flush((frame) => frames.push(frame));
      expectSameBits(frames, extractAll(options, samples));
    }
  });

  test('with reuse, refills one object with the same values', () => {
    const samples = babble(48000, 9000);
    const extractor = createExtractor({ ...options, reuse: true });
    const objects = new Set();
    const copies = [];
    const keep = (frame) => objects.add(frame) && copies.push(structuredClone(frame));
    extractor.push(samples, keep);
    extractor.flush(keep);
    expect(objects.size).toBe(1);
    expectSameBits(copies, extractAll(options, samples));
  });
});

test('a frame has just the features asked for', () => {
  const config = { wholeClip: { mfccRange: 80 } };
  const [frame] = extractAll({ inputRate: 16000, features: ['mfccDelta', 'rms'], config }, noise(100));
  expect(Object.keys(frame)).toEqual(['index', 'time', 'mfccDelta', 'rms']);
});

test('one analyze call leaves nothing for the next', () => {
  const options = { features: ALL, config: KEYWORD };
  const first = analyze(babble(48000, 9000), 48000, options);
  const kept = structuredClone(first);
  analyze(noise(5000).fill(Number.NaN, 0, 9), 48000, options);
  expect(analyze(babble(48000, 9000), 48000, options)).toEqual(kept);
  expect(first).toEqual(kept);
});

test('a listener that throws loses no other frame, and its error comes out of push', () => {
  const extractor = createExtractor({ inputRate: 16000, features: ['rms'], config: KEYWORD });
  const indices = [];
  const listener = ({ index }) => {
    indices.push(index);
    if (index === 1) extractor.reset();
  };
  expect(() => extractor.push(noise(800), listener)).toThrow('from its own listener');
  extractor.flush(listener);
  expect(indices).toEqual([0, 1, 2, 3, 4, 5]);
});

test('info.latency is how long after its time a frame can be computed', () => {
  const extractor = createExtractor({ inputRate: 48000, features: ['mfccDelta'], config: KEYWORD });
  const delays = [];
  for (let count = 1; count <= 12000; count++) {
    extractor.push(new Float32Array(1), ({ time }) => delays.push(count / 48000 - time));
  }
  // The resampler works four samples at a time, so a frame can come up to that much sooner.
  expect(Math.round((extractor.info.latency - delays.at(-1)) * 16000)).toBeOneOf([0, 1, 2, 3, 4]);
});
