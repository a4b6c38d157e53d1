import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { analyze, createExtractor, utterances } from '../../../src/index.js';
import { collect } from '../live/fake-audio.js';
import { CONFIG, FEATURES, levels, RATE, spans, utterancesByLevel } from './by-level.js';

const analyzeClip = (sound) => analyze(sound, RATE, { features: FEATURES, config: CONFIG });
const openExtractor = () => createExtractor({ inputRate: RATE, features: FEATURES, config: CONFIG });
const find = (sound, options?) => collect(utterancesByLevel(analyzeClip(sound), options));
const isCutFrom = (sound, { start, samples }) =>
  samples.every((sample, at) => sample === sound[Math.round(start * RATE) + at]);

describe('where an utterance lies', () => {
  test('it has the speech, its short pauses, and the sound before and after', async () => {
    const sound = levels([1, 0], [0.5, 0.9], [0.69, 0], [0.31, 0.9], [0.7, 0], [0.2, 0.9], [2, 0]);
    const found = await find(sound);
    expect(spans(found)).toEqual([
      [0.7, 2.8],
      [2.9, 3.7],
    ]);
    expect(found[0]).toMatchObject({ sampleRate: RATE, continues: false, lostSeconds: 0, skipped: 0 });
    expect(found.every((utterance) => isCutFrom(sound, utterance))).toBe(true);
  });

  test.each([
    ['between the thresholds, speech does not start', levels([1, 0], [1, 0.45], [1, 0]), []],
    ['but it goes on', levels([1, 0], [0.1, 0.6], [1, 0.4], [1, 0.3]), [[0.7, 2.4]]],
    ['too little speech is left out', levels([1, 0], [0.07, 0.9], [0.5, 0], [0.07, 0.9], [1, 0]), []],
    ['just enough is kept', levels([1, 0], [0.15, 0.9], [1, 0]), [[0.7, 1.45]]],
    ['speech may fill the clip', levels([1, 0.9]), [[0, 1]]],
    ['an empty clip has none', levels(), []],
  ])('%s', async (_name, sound, expected) => {
    expect(spans(await find(sound))).toEqual(expected);
  });

  test('a long one is split in its pause, and not in a shorter, deeper dip', async () => {
    const sound = levels([1, 0], [1.2, 0.9], [0.2, 0.1], [0.6, 0.9], [0.03, 0], [1.97, 0.9], [1, 0]);
    const [first, second, ...rest] = await find(sound, { maxSeconds: 3.5 });
    expect(first.end).toBeGreaterThan(2.2);
    expect(first.end).toBeLessThan(2.4);
    expect([first.start, second.start, second.end]).toEqual([0.7, first.end, 5.3]);
    expect([first.continues, second.continues, rest.length]).toEqual([true, false, 0]);
  });

  test('with any sound and settings, no speech is lost or doubled, and an extractor agrees', async () => {
    const hundredths = (min, max) => fc.integer({ min, max }).map((count) => count / 100);
    const stretches = fc.array(fc.tuple(hundredths(1, 40), fc.constantFrom(0, 0.1, 0.6, 0.9)), { maxLength: 12 });
    const settings = fc.record({
      preRollSeconds: hundredths(0, 10),
      postRollSeconds: hundredths(0, 10),
      silenceSeconds: hundredths(10, 30),
      maxSeconds: hundredths(21, 80),
      minSeconds: fc.constant(0),
    });
    await fc.assert(
      fc.asyncProperty(stretches, settings, async (parts, options) => {
        const sound = levels(...parts);
        const found = await find(sound, options);
        for (const [at, utterance] of found.entries()) {
          expect(isCutFrom(sound, utterance)).toBe(true);
          expect(utterance.samples.length).toBeGreaterThan(0);
          expect(utterance.samples.length).toBeLessThanOrEqual(Math.round(options.maxSeconds * RATE));
          if (utterance.continues) expect(found[at + 1].start).toBe(utterance.end);
          else expect(found[at + 1]?.start ?? Infinity).toBeGreaterThanOrEqual(utterance.end);
        }
        const countSpeech = (samples) => samples.filter((sample) => sample > 0.5).length;
        expect(found.reduce((sum, { samples }) => sum + countSpeech(samples), 0)).toBe(countSpeech(sound));

        const extractor = openExtractor();
        const streamed = collect(utterancesByLevel(extractor, options));
        extractor.push(sound);
        await extractor.close();
        expect(spans(await streamed)).toEqual(spans(found));
      }),
      { numRuns: 40 },
    );
  });
});

describe('the loop', () => {
  const word = levels([0.4, 0], [0.4, 0.9], [0.7, 0]);

  test('each start has its end, also where the speech proves too short', async () => {
    const calls = [];
    const note = (name) => (time) => calls.push(`${name} ${time.toFixed(2)}`);
    await find(levels([1, 0], [0.05, 0.9], [1, 0], [1, 0.9]), { onStart: note('start'), onEnd: note('end') });
    expect(calls).toEqual(['start 1.00', 'end 1.05', 'start 2.05', 'end 3.05']);
  });

  test('a slow one keeps bufferSeconds of sound, and is told what it missed', async () => {
    const extractor = openExtractor();
    const loop = utterancesByLevel(extractor, { bufferSeconds: 2.5 });
    for (let count = 0; count < 10; count++) extractor.push(word);
    await extractor.close();
    expect((await collect(loop)).map(({ start, skipped }) => [start, skipped])).toEqual([
      [12.1, 8],
      [13.6, 0],
    ]);
  });

  test('a flush delivers the open one, and a reset discards those that wait', async () => {
    const extractor = openExtractor();
    const loop = utterancesByLevel(extractor);
    extractor.push(levels([1, 0.9]));
    extractor.flush();
    expect((await loop.next()).value).toMatchObject({ start: 0, end: 1 });
    extractor.push(word);
    extractor.push(levels([1, 0.9]));
    extractor.reset();
    extractor.push(word);
    expect((await loop.next()).value).toMatchObject({ start: 0.1, skipped: 2 });
  });

  test('a signal ends it, with no further utterance or call', async () => {
    const extractor = openExtractor();
    const stopping = new AbortController();
    const onEnd = vi.fn();
    const loop = collect(utterancesByLevel(extractor, { signal: stopping.signal, onEnd }));
    extractor.push(levels([1, 0.9]));
    stopping.abort();
    extractor.push(word);
    expect(await loop).toEqual([]);
    expect(onEnd).not.toHaveBeenCalled();
    expect(await collect(utterancesByLevel(extractor, { signal: stopping.signal }))).toEqual([]);
    expect(await find(word, { signal: stopping.signal })).toEqual([]);
  });

  test('a callback that throws is reported, and costs no sound', async () => {
    const extractor = openExtractor();
    const codes = [];
    extractor.on('error', ({ code }) => codes.push(code));
    const fail = () => JSON.parse('');
    const loop = collect(utterancesByLevel(extractor, { onStart: fail, onEnd: fail }));
    extractor.push(levels([1, 0.9]));
    extractor.flush();
    await extractor.close();
    expect(spans(await loop)).toEqual([[0, 1]]);
    expect(codes).toEqual(['listener-failed', 'listener-failed']);
  });

  test('it works behind proxies such as those of Vue', async () => {
    const reactive = (target) =>
      new Proxy(target, {
        get(...args) {
          const value = Reflect.get(...args);
          return value?.constructor === Object ? reactive(value) : value;
        },
      });
    const extractor = reactive(openExtractor());
    const loop = reactive(utterancesByLevel(extractor));
    extractor.push(word);
    await extractor.close();
    expect(spans(await collect(loop))).toEqual([[0.1, 1.1]]);
    expect(spans(await collect(utterancesByLevel(reactive(analyzeClip(word)))))).toEqual([[0.1, 1.1]]);
  });
});

test('the real detector announces syllables within 150 ms, and none of them is cut', async () => {
  const { pcm } = JSON.parse(readFileSync(new URL('../../reference/speech.json', import.meta.url), 'utf8'));
  const levels16 = new Int16Array(Uint8Array.from(Buffer.from(pcm, 'base64')).buffer);
  const sound = new Float32Array(4 * RATE);
  sound.set(
    Float32Array.from(levels16, (level) => level / 32768),
    RATE,
  );
  const isLoud = (sample) => Math.abs(sample) > 0.01;
  const [first, last] = [sound.findIndex(isLoud) / RATE, sound.findLastIndex(isLoud) / RATE];

  const options = { features: ['speech', 'samples'], config: { sampleRate: RATE } };
  const extractor = createExtractor({ inputRate: RATE, ...options });
  let pushed = 0;
  const startTimes = [];
  const loop = collect(utterances(extractor, { onStart: () => startTimes.push((pushed + 128) / RATE) }));
  for (; pushed < sound.length; pushed += 128) extractor.push(sound.subarray(pushed, pushed + 128));
  await extractor.close();
  const found = await loop;

  expect([found.length, startTimes.length]).toEqual([1, 1]);
  // Live, a frame may wait for one more.
  expect(startTimes[0] + extractor.info.hopDuration - first).toBeLessThan(0.15);
  expect(found[0].start).toBeLessThan(first - 0.1);
  expect(found[0].end).toBeGreaterThan(last + 0.1);
  expect(isCutFrom(sound, found[0])).toBe(true);
  expect(spans(await collect(utterances(analyze(sound, RATE, options))))).toEqual(spans(found));
});

test.each([
  [() => utterances(openExtractor()), "Add 'speech' to its features"],
  [() => utterances(analyze(levels([1, 0]), RATE, { features: ['rms'] })), "Add 'speech', 'samples' to its features"],
  [() => utterances(Promise.resolve(openExtractor())), 'Await it first'],
  [() => utterances(undefined), 'The source is undefined'],
  [() => utterances(openExtractor(), { silenceSecond: 1 }), 'Did you mean silenceSeconds?'],
  [() => utterances(openExtractor(), { silenceSeconds: 700 }), 'from 0 to 60'],
  [() => utterances(openExtractor(), { endThreshold: 0.6 }), 'over startThreshold (0.5)'],
  [() => utterances(openExtractor(), { postRollSeconds: 1 }), 'over silenceSeconds (0.7)'],
  [() => utterances(openExtractor(), { maxSeconds: 0.5 }), 'has no room'],
])('a wrong call is refused at once: %#', (call, message) => {
  expect(call).toThrow(message);
});
