import { readFileSync } from 'node:fs';
import toneMidi from '@tonejs/midi';
import { transformWithOxc } from 'vite';
import { describe, expect, test } from 'vitest';
import { NoteDetector } from '../../../src/events/notes/detector.js';
import { analyze, createExtractor, notes, openReader } from '../../../src/index.js';
import { sing } from '../../reference/music/singer.js';
import { hzOf, stringTone } from '../../reference/music/synthesis.js';
import { noise, tone } from '../../support/signals.js';
import { collect, FakeContext, settle, TRANSPORTS } from '../live/fake-audio.js';

const RATE = 24000;
const features = ['note', 'onset', 'rms'];
const config = { stft: { fftSize: 1024, hopSize: 256 } };

const notesOf = (samples, options?, given = config) =>
  collect(notes(analyze(samples, RATE, { features, config: given }), options));
const openExtractor = () => createExtractor({ inputRate: RATE, features, config });

/** The notes of an extractor that is fed block by block, and what `onStart` was told, and when. */
async function stream(samples: Float32Array) {
  const extractor = openExtractor();
  const starts = [];
  let pushed = 0;
  const found = collect(notes(extractor, { onStart: (note) => starts.push({ ...note, knownAt: pushed / RATE }) }));
  while (pushed < samples.length) {
    pushed += 128;
    extractor.push(samples.subarray(pushed - 128, pushed));
  }
  extractor.flush();
  extractor.close();
  return { starts, found: await found };
}

/** Notes of 0.4 s from 0.2 s on, each cut short by `gap`. */
const tune = (pitches: number[], gap = 0) =>
  pitches.map((note, index) => ({ note, start: 0.2 + 0.4 * index, end: 0.6 + 0.4 * index - gap }));

function expectMelody(found, melody) {
  expect(found.map(({ note }) => note)).toEqual(melody.map(({ note }) => note));
  for (const [index, { start, end }] of melody.entries()) {
    expect(Math.abs(found[index].start - start)).toBeLessThan(0.05);
    expect(Math.abs(found[index].end - end)).toBeLessThan(0.06);
    expect(found[index].end).toBeLessThanOrEqual(found[index + 1]?.start ?? Number.POSITIVE_INFINITY);
  }
}

test.each([
  ['repeated notes', tune([60, 60, 60, 62, 62], 0.04), {}],
  ['legato, by semitones and by octaves', tune([57, 58, 57, 69, 67, 55]), {}],
  ['legato with a vibrato', tune([64, 66, 67, 62]), { vibrato: 0.4 }],
  ['a vibrato of ±100 cents', [{ note: 69, start: 0.2, end: 2.2 }], { vibrato: 1, vibratoHz: 6 }],
  ['scoops of three semitones', tune([55, 62, 60], 0.1), { scoop: 3 }],
])('finds the notes of %s', async (_, melody, manner) => {
  expectMelody(await notesOf(sing(melody, RATE, manner)), melody);
});

test.each([64, 768])('finds the same notes with a hop of %i', async (hopSize) => {
  const melody = tune([57, 59, 64, 52]);
  expectMelody(await notesOf(sing(melody, RATE), {}, { stft: { fftSize: 1024, hopSize } }), melody);
});

test('tells a string that is plucked again from one that rings on', async () => {
  const pluck = stringTone(hzOf(45), RATE, 0.6, 2e-5);
  const found = await notesOf(Float32Array.from([...pluck, ...pluck]));
  expectMelody(
    found,
    [0, 0.6].map((start) => ({ note: 45, start, end: start + 0.6 })),
  );
});

test.each([1, -2, 5, 7])(
  'tells a note %i semitones from a string that rings on, rightly and in 80 ms',
  async (interval) => {
    const [first, second] = [57, 57 + interval].map((note) => stringTone(hzOf(note), RATE, 0.7, 2e-5));
    const samples = first.map((sample, at) => sample + (second[at - 0.4 * RATE] ?? 0));
    const { starts, found } = await stream(samples);
    expect(found.map(({ note }) => note)).toEqual([57, 57 + interval]);
    expect(starts[1].note).toBe(57 + interval);
    expect(starts[1].knownAt).toBeLessThan(0.48);
  },
);

test('takes a drone of 20 s, and a string that fades for 4 s, for one note', async () => {
  expectMelody(await notesOf(tone(220, RATE, 20 * RATE)), [{ note: 57, start: 0, end: 20 }]);
  expectMelody(await notesOf(stringTone(220, RATE, 4, 2e-5)), [{ note: 57, start: 0, end: 4 }]);
});

test.each([
  ['a scale', [60, 62, 64, 65, 67, 69, 71, 72, 71, 69]],
  ['a trill', [60, 62, 60, 62, 60, 62, 60, 62]],
])('follows %s at ten notes a second', async (_, pitches) => {
  const melody = pitches.map((note, index) => ({ note, start: 0.1 * index, end: 0.1 * (index + 1) }));
  let turns = 0;
  const samples = new Float32Array((pitches.length * RATE) / 10).map((_, at) => {
    turns += hzOf(pitches[Math.floor((10 * at) / RATE)]) / RATE;
    return 0.3 * Math.sin(2 * Math.PI * turns);
  });
  expectMelody(await notesOf(samples), melody);
});

test('gives no note that is shorter than minDuration, though the next is heard late', async () => {
  const melody = [60, 62, 64, 65, 67, 69].map((note, index) => ({ note, start: 0.2 * index, end: 0.2 * (index + 1) }));
  const found = await notesOf(sing(melody, RATE), { minDuration: 0.21 });
  expect(found.length).toBeGreaterThan(0);
  for (const { start, end } of found) expect(end - start).toBeGreaterThan(0.21 - 1e-9);
});

test('tells repeated plucks apart after a sample far over full scale', async () => {
  const pluck = stringTone(hzOf(57), RATE, 0.5, 2e-5);
  const samples = new Float32Array(6 * pluck.length).map((_, at) => 0.1 * pluck[at % pluck.length]);
  samples[0.25 * RATE] = 32767;
  const melody = [1.5, 2, 2.5].map((start) => ({ note: 57, start, end: start + 0.5 }));
  expectMelody((await notesOf(samples)).slice(-3), melody);
});

test('gives cents, and a velocity that runs from 1 to 127 over 60 dB', async () => {
  for (const [db, velocity] of [
    [-10, 106],
    [-40, 43],
  ]) {
    const samples = tone(hzOf(69.3), RATE, RATE / 2, Math.SQRT2 * 10 ** (db / 20));
    const found = await notesOf(samples);
    expect(found).toMatchObject([{ note: 69, velocity, skipped: 0 }]);
    expect(Math.abs(found[0].cents - 30)).toBeLessThan(1);
  }
});

test('finds no note in silence or noise, nor one shorter than minDuration', async () => {
  expect(await notesOf(new Float32Array(RATE))).toEqual([]);
  expect(await notesOf(noise(2 * RATE))).toEqual([]);
  const blip = sing([{ note: 70, start: 0.2, end: 0.3 }], RATE);
  expect(await notesOf(blip)).toHaveLength(1);
  expect(await notesOf(blip, { minDuration: 0.2 })).toEqual([]);
});

describe('frame by frame', () => {
  /** Takes a MIDI number for each frame of 10 ms, or `'lost'` for 20 lost frames. */
  function detectIn(track) {
    const found = [];
    const info = { hopDuration: 0.01, features: { note: { lag: 0 }, onset: { lag: 0 } } };
    const detector = new NoteDetector(info, 0.03, { start() {}, end: (note) => found.push(note) });
    let index = 0;
    for (const note of track) {
      if (note === 'lost') detector.lose(20);
      else detector.take({ time: index / 100, note, onset: 0, rms: 0.1 });
      index += note === 'lost' ? 20 : 1;
    }
    detector.end();
    return found;
  }
  const hold = (note, frames) => new Array(frames).fill(note);

  test.each([72, 48, 41, 0])('takes a brief slip to %i for no new note', (slip) => {
    const track = [...hold(60, 30), ...hold(slip, slip ? 6 : 2), ...hold(60, 30)];
    expect(detectIn(track)).toMatchObject([{ note: 60, cents: 0, start: 0 }]);
  });

  test.each([60, 0])('still follows a melody after ten minutes at %i', (drone) => {
    const found = detectIn([...hold(drone, 60_000), ...hold(64, 30), ...hold(62, 30)]);
    expect(found.map(({ note }) => note)).toEqual([drone, 64, 62].filter(Boolean));
    expect(found.at(-2).start).toBeCloseTo(600, 1);
  });

  test('lets no note span frames that were lost', () => {
    const [first, second] = detectIn([...hold(60, 30), 'lost', ...hold(60, 30)]);
    expect([first.end, second.start]).toEqual([expect.closeTo(0.3, 1), expect.closeTo(0.5, 1)]);
  });
});

test('a stream gives the notes of the clip, and tells each start within 80 ms', async () => {
  const melody = tune([60, 64, 64, 55], 0.05);
  const samples = sing(melody, RATE);
  const { starts, found } = await stream(samples);
  expect(found).toEqual(await notesOf(samples));
  expect(starts).toMatchObject(found.map(({ start, note }) => ({ start, note })));
  for (const [index, { start }] of melody.entries()) expect(starts[index].knownAt - start).toBeLessThan(0.08);
});

test.each(['flush', 'close'])('%s ends the open note', async (call) => {
  const extractor = openExtractor();
  const loop = notes(extractor);
  extractor.push(tone(440, RATE, RATE / 2));
  extractor[call]();
  expect((await loop.next()).value).toMatchObject({ note: 69, end: expect.closeTo(0.5, 1) });
});

describe.each(TRANSPORTS)('live, on %s', (transport) => {
  describe.each(['the page', 'a reader'])('%s', (place) => {
    test.each(['pause', 'flush', 'close'])('gets the open note at a %s, with no further sound', async (call) => {
      const context = new FakeContext(RATE);
      const source = context.createSource((frame) => [0.5 * Math.sin((2 * Math.PI * 440 * frame) / RATE)]);
      const analyzer = await context.open({ source, features, config, transport });
      const loop = notes(place === 'a reader' ? openReader(analyzer.createReader()) : analyzer);
      const first = loop.next();
      await settle();
      await context.play(Math.round((0.4 * RATE) / 128));
      const called = analyzer[call]();
      const { value } = await first;
      expect(value).toMatchObject({ note: 69, start: expect.closeTo(0, 1), end: expect.closeTo(0.4, 1) });
      await context.during(called);
      await context.during(analyzer.close());
      expect(await collect(loop)).toEqual([]);
    });
  });
});

test('names what is wrong with its arguments', () => {
  const clipOf = (features, config?) => analyze(noise(RATE), RATE, { features, config });
  expect(() => notes(clipOf(['note']))).toThrow(/Add .onset., .rms. to its features/);
  expect(() => notes(clipOf(features), { onstart() {} })).toThrow('Did you mean onStart?');
  expect(() => notes(clipOf(features), { minDuration: 30 })).toThrow('minDuration is 30');
  expect(() => notes(clipOf(features, { stft: { hopSize: 2048 } }))).toThrow('every 85 ms. Lower stft.hopSize');
});

describe("the manual's recipe", () => {
  const melody = tune([60, 60, 67], 0.05);

  /** Runs the code under a heading, with these names in place of its imports and declarations. */
  async function runRecipe(heading: string, names: object) {
    const page = readFileSync(new URL('../../../docs/notes.md', import.meta.url), 'utf8');
    const [, code] = /```ts\n(.*?)```/s.exec(page.slice(page.indexOf(`## ${heading}\n`)));
    const { code: script } = await transformWithOxc(code.replace(/^import .*/gm, ''), 'recipe.ts');
    const body = script.replace('export {};', '');
    return new Function(...Object.keys(names), `return (async () => {${body}})()`)(...Object.values(names));
  }

  test('saves a MIDI file', async () => {
    const link = {};
    const buffer = { sampleRate: 48000, numberOfChannels: 1, getChannelData: () => sing(melody, 48000) };
    await runRecipe('Save a MIDI file', { analyze, notes, Midi: toneMidi.Midi, buffer, link });
    const [track] = new toneMidi.Midi(await (await fetch(link.href)).arrayBuffer()).tracks;
    const saved = track.notes.map(({ midi, time, duration }) => ({ note: midi, start: time, end: time + duration }));
    expectMelody(saved, melody);
  });

  test('sends Web MIDI, and leaves no key down', async () => {
    const sent = [];
    const outputs = new Map([['id', { send: ([status, key]) => sent.push([status, key]) }]]);
    const navigator = { requestMIDIAccess: async () => ({ outputs }) };
    const createAnalyzer = async () => analyze(sing(melody, RATE), RATE, { features, config });
    await runRecipe('Send Web MIDI', { createAnalyzer, notes, navigator });
    expect(sent).toEqual(
      melody.flatMap(({ note }) => [
        [0x90, note],
        [0x80, note],
      ]),
    );
  });
});
