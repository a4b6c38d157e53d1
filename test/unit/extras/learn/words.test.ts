import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createClassifier, createSpotter, fitWords, loadModel } from '../../../../src/extras/learn/index.js';
import { DESCRIPTOR_WIDTH, distanceBetween, scaleToUnit } from '../../../../src/extras/learn/word-descriptors.js';
import { Matcher } from '../../../../src/extras/learn/words/matcher.js';
import { analyze } from '../../../../src/index.js';
import { range } from '../../../support/plain-dsp.js';
import { noise, tone } from '../../../support/signals.js';
import { inSequence, music, sayWord, takesOf } from '../../../support/spoken-words.js';

const RATE = 8000;
const fit = (takes, options = {}) => fitWords(takes, { inputRate: RATE, ...options });
const model = await fit({ why: takesOf('why'), year: takesOf('year') });
const melOf = (samples, rate = RATE) => analyze(samples, rate, { features: ['mel'], config: model.config }).mel;
const inRoom = (samples, level = 0.001) => noise(samples.length, 7, level).map((hiss, at) => hiss + samples[at]);
const labelsOf = (words) => words.map(({ label }) => label);
const say = (word, seed, options = {}) => sayWord(word, { seed, ...options });

/** "Why", an untaught word, "year" twice in one breath, and "why" at the very end. */
const talk = inSequence(RATE, [
  0.4,
  say('why', 11),
  0.3,
  say('yaw', 12),
  0.3,
  say('year', 13),
  say('year', 14),
  0.5,
  say('why', 15),
]);
const TALK_LABELS = ['why', 'year', 'year', 'why'];

/** Windows as a stream gives them, over some frames of a matrix. */
function windowsOf({ data, shape: [length, width] }, frames: number, stride: number) {
  return range(Math.floor((length - frames) / stride) + 1).map((at) => {
    const index = at * stride;
    const window = { data: data.subarray(index * width, (index + frames) * width), shape: [frames, width] };
    return { ...window, index, time: 100 + index / 100 };
  });
}

test('the matcher finds the cheapest of all paths, and where it began', () => {
  const vectors = (count, seed) => range(count).map((at) => scaleToUnit(noise(DESCRIPTOR_WIDTH, 100 * seed + at)));
  const template = vectors(6, 1);
  const sound = vectors(30, 2);
  /** Every path whose template frame `row` ends on the sound's frame `end`. */
  const pathsTo = (row, end, mayShare = true) => {
    if (end < 0) return [];
    const cost = (frame) => distanceBetween(template[row], sound[frame]);
    if (row === 0) return [{ cost: cost(end), start: end }];
    const extend = (paths, added) => paths.map((path) => ({ ...path, cost: path.cost + added() }));
    return [
      ...extend(pathsTo(row - 1, end - 1), () => cost(end)),
      ...extend(pathsTo(row - 1, end - 2), () => (cost(end) + cost(end - 1)) / 2 + 0.1),
      ...extend(mayShare ? pathsTo(row - 1, end, false) : [], () => cost(end) + 0.1),
    ];
  };
  const matcher = new Matcher(template);
  for (const [frame, descriptor] of sound.entries()) {
    matcher.push(descriptor, frame);
    const [best] = pathsTo(5, frame).sort((a, b) => a.cost - b.cost);
    expect(matcher.distance).toBeCloseTo(best ? best.cost / 6 : Number.POSITIVE_INFINITY, 10);
    if (best) expect(matcher.start).toBe(best.start);
  }
});

describe('a spotter', () => {
  test('gives one event for each taught word, at its time', () => {
    const words = createSpotter(loadModel(JSON.stringify(model)))(melOf(inRoom(talk.samples)));
    expect(labelsOf(words)).toEqual(TALK_LABELS);
    for (const [at, start] of talk.starts.toSpliced(1, 1).entries()) {
      expect(Math.abs(words[at].time - start)).toBeLessThan(0.06);
      expect(Math.abs(words[at].duration - 0.45)).toBeLessThan(0.15);
    }
  });

  test.each([
    ['40 dB quieter', { gain: 0.001 }, RATE],
    ['said fast', { seconds: 0.3 }, RATE],
    ['said slowly', { seconds: 0.7 }, RATE],
    ['at another rate', { rate: 44100 }, 44100],
  ])('finds a word %s', (_, options, rate) => {
    const { samples } = inSequence(rate, [0.2, say('why', 21, options), 0.2]);
    expect(labelsOf(createSpotter(model)(melOf(samples, rate)))).toEqual(['why']);
  });

  test.each([
    ['digital silence', new Float32Array(2 * RATE)],
    ['noise', noise(4 * RATE)],
    ['a tone', tone(700, RATE, 2 * RATE)],
    ['music', music(RATE, 8)],
  ])('finds nothing in %s', (_, samples) => {
    expect(createSpotter(model)(melOf(samples))).toEqual([]);
  });

  test('keeps just the words within its tolerance', () => {
    const mel = melOf(inRoom(talk.samples));
    const [nearest, second] = createSpotter(model)(mel).sort((a, b) => a.distance - b.distance);
    expect(createSpotter(model, { tolerance: (nearest.distance + second.distance) / 2 })(mel)).toEqual([nearest]);
  });

  const stream = melOf(inRoom(inSequence(RATE, [talk.samples, 1]).samples));

  test.each([
    [1, 1],
    [7, 7],
    [50, 10],
  ])('gives the same words from windows of %i frames every %i', (frames, stride) => {
    const expected = createSpotter(model)(stream).map((word) => ({
      ...word,
      time: expect.closeTo(100 + word.time, 9),
    }));
    const spot = createSpotter(model);
    const windows = windowsOf(stream, frames, stride);
    expect(expected).toHaveLength(4);
    expect(windows.flatMap((window) => spot(window))).toEqual(expected);
    expect(
      windows.flatMap((window) => spot(window)),
      'a stream that starts again',
    ).toEqual(expected);
  });

  test('joins no word across lost frames, and loses none that was over', () => {
    const spot = createSpotter(model);
    const { samples } = inSequence(RATE, [0.2, say('why', 11, { seconds: 0.5 }), 0.5]);
    const windows = windowsOf(melOf(inRoom(samples)), 5, 5);
    const lateFrom = (first) =>
      windows.map((window, at) => ({ ...window, index: window.index + (at < first ? 0 : 500) }));
    expect(labelsOf(lateFrom(9).flatMap((window) => spot(window)))).toEqual([]);
    const [word, ...others] = lateFrom(15).flatMap((window) => spot(window));
    expect([word.label, others]).toEqual(['why', []]);
    expect(Math.abs(word.time - 100.2)).toBeLessThan(0.06);
  });

  test('says so when every window leaves a gap', () => {
    const spot = createSpotter(model);
    expect(() => windowsOf(stream, 5, 6).map((window) => spot(window))).toThrow(/stride of at most its frames/);
  });

  test.each([
    [{ data: new Float32Array(48).fill(-80), shape: [2, 24] }, /negative. Pass the feature 'mel'/],
    [{ data: new Float32Array(48).fill(Number.NaN, 30), shape: [2, 24] }, /window.data\[30\] is NaN/],
    [{ data: new Float32Array(48), shape: [24, 2] }, /frames of 24 values/],
    [{ data: new Float32Array(24), shape: [1, 24], index: 0.5 }, /window.index is 0.5/],
    [{ data: new Float32Array(24), shape: [1, 24], index: 0, time: '3' }, /window.time is '3'/],
  ])('refuses a window that does not fit %#', (window, message) => {
    expect(() => createSpotter(model)(window)).toThrow(message);
  });
});

describe('fitWords', () => {
  test('finds the word in takes with a noisy room and a click around it', async () => {
    const click = noise(80, 3, 0.5);
    const takes = takesOf('why').map((take) => inRoom(inSequence(RATE, [0.1, click, 0.5, take, 0.8]).samples, 0.01));
    const roomy = await fit({ why: takes });
    expect(Math.abs(roomy.words[0].template.length - model.words[0].template.length)).toBeLessThan(5);
    expect(labelsOf(createSpotter(roomy)(melOf(inRoom(talk.samples))))).toEqual(['why', 'why']);
  });

  test('points out a take of another word', async () => {
    const { words } = await fit({ why: takesOf('why').with(3, say('yaw', 1)) });
    expect(words[0].takeDistances.map((distance) => distance > 1)).toEqual([false, false, false, true, false]);
  });

  test('makes a usable model of copies of one take', async () => {
    const copies = await fit({ why: new Array(3).fill(say('why', 1)) });
    expect(labelsOf(createSpotter(copies)(melOf(talk.samples)))).toEqual(['why', 'why']);
  });

  test.each([
    [new Float32Array(RATE), /takes\['why'\]\[2\] is silent/],
    [noise(2 * RATE), /\[2\] holds a steady sound/],
    [inSequence(RATE, [0.5, noise(80), 0.5]).samples, /\[2\] lasts 0.0\d s/],
    [music(RATE, 4), /\[2\] lasts 4.0\d s/],
    [Float32Array.of(Number.NaN), /\[2\]\[0\] is NaN/],
  ])('names a take that holds no word %#', async (take, message) => {
    const error = { code: 'invalid-input', message: expect.stringMatching(message) };
    await expect(fit({ why: takesOf('why').with(2, take) })).rejects.toMatchObject(error);
  });

  test.each([
    [{}, {}, /1 to 200 words/],
    [takesOf('why'), {}, /under each word/],
    [{ why: takesOf('why').slice(3) }, {}, /3 to 20 takes, and takes\['why'\] has 2/],
    [{ why: takesOf('why') }, { inputRate: undefined }, /inputRate/],
    [{ why: takesOf('why') }, { signal: AbortSignal.abort() }, /aborted/],
  ])('refuses bad arguments %#', async (takes, options, message) => {
    await expect(fit(takes, options)).rejects.toThrow(message);
  });
});

describe('a stored model of words', () => {
  // Users hold files like this one. Never fit it again.
  const stored = readFileSync(new URL('stored-models/words-v1.json', import.meta.url), 'utf8');

  test('of format 1 opens, and finds its word', () => {
    expect(labelsOf(createSpotter(loadModel(stored, 'words'))(melOf(talk.samples)))).toEqual(['why', 'why']);
  });

  test.each([
    [({ words }) => words[0].template[3].pop(), /template\[3\] has 20 items, but needs 21/],
    [({ words }) => words[0].template[3].fill(0), /template\[3\] has the length 0/],
    [({ words }) => words[0].template.splice(2), /template is an array of 2/],
    [({ words }) => delete words[0].threshold, /threshold is undefined/],
    [({ labels }) => labels.push('year'), /one for each label/],
    [({ config }) => Object.assign(config.mel, { bands: 40 }), /mel.bands is 40/],
    [({ config }) => Object.assign(config.stft, { hopSize: 160 }), /hopSize is 160/],
  ])('is refused when damaged %#', (damage, message) => {
    const damaged = JSON.parse(stored);
    damage(damaged);
    expect(() => createSpotter(damaged)).toThrow(message);
  });

  test('is no classifier', () => {
    expect(() => createClassifier(model)).toThrow(/kind is 'words'/);
  });
});
