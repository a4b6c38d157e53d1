import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { findOnsets, matchEvents, matchOnsets } from '../../reference/music/scores.js';
import { playPattern } from '../../reference/music/synthesis.js';
import { extractAll } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
import { noise, peak, seededRandom, tone } from '../../support/signals.js';

const features = ['beat', 'beatPhase', 'tempo', 'beatConfidence'];
/** The tracker's own rate, which spares the tests a resampler. */
const RATE = 24000;
const stft = { fftSize: 1024 };
const SETTLED_SECONDS = 4;

/** For each hit in a beat: where it falls, and how loud it is. */
const PATTERNS = {
  quarters: [[0, 1]],
  eighths: [
    [0, 1],
    [1 / 2, 0.1],
  ],
  swing: [
    [0, 1],
    [2 / 3, 0.2],
  ],
};

const beatsAt = (bpm: number, from: number, to: number) =>
  range(Math.ceil(((to - from) * bpm) / 60)).map((beat) => from + (beat * 60) / bpm);

function track(samples: Float32Array, config = {}, rate = RATE, kernel?) {
  const analysis = analyze(samples, rate, { features, config: { stft, ...config }, kernel });
  const values = features.map((name) => [name, analysis[name].data]);
  const frames = Array.from(analysis.times, (time, frame) => ({
    time,
    ...Object.fromEntries(values.map(([name, data]) => [name, data[frame]])),
  }));
  return { frames, between: (from, to) => frames.filter(({ time }) => time >= from && time < to) };
}

function expectBeats(frames, beats: number[], bpm: number) {
  // A beat may fall on either side of the frames' ends, so the outer ones are left out.
  const inner = beats.filter((time) => time > frames[0].time + 0.1 && time < frames.at(-1).time - 0.1);
  const isInner = ({ time }) => time > inner[0] - 0.1 && time < inner.at(-1) + 0.1;
  const found = frames.filter((frame) => frame.beat && isInner(frame)).map(({ time }) => time);
  expect(matchEvents(found, inner, 0.04).fMeasure).toBe(1);
  expect(Math.abs(frames.at(-1).tempo / bpm - 1)).toBeLessThan(0.01);
}

test.each([
  ['quarters', 60],
  ['quarters', 174],
  ['quarters', 200],
  ['eighths', 128],
  ['swing', 137],
])('finds every beat and the tempo of %s at %i BPM', (pattern, bpm) => {
  const beats = beatsAt(bpm, 0.3, 12);
  const frames = track(playPattern(beats, PATTERNS[pattern], RATE, 12)).between(SETTLED_SECONDS, 12);
  expectBeats(frames, beats, bpm);
  expect(frames.at(-1).beatConfidence).toBeGreaterThan(0.5);
});

test.each([
  [44100, {}],
  [192000, {}],
  [48000, { fftSize: 16384, hopSize: 1024 }],
  [8000, { fftSize: 256 }],
])('has the phase of the frame’s time within 15 ms, at %i Hz with the stft %j', (rate, stft) => {
  const beats = beatsAt(123, 0.3, 6);
  const frames = track(playPattern(beats, PATTERNS.quarters, rate, 6), { stft }, rate).between(SETTLED_SECONDS, 5.7);
  for (const [index, { time, beat, beatPhase }] of frames.entries()) {
    const error = beatPhase - ((time - beats[0]) * 123) / 60;
    expect((Math.abs(error - Math.round(error)) * 60) / 123).toBeLessThan(0.015);
    if (index > 0) expect(beat).toBe(Number(beatPhase < frames[index - 1].beatPhase));
  }
});

describe('a piece at 100 BPM', () => {
  const beats = beatsAt(100, 0.3, 8);
  const piece = playPattern(beats, PATTERNS.quarters, RATE, 8);

  test('has the same beats with either kernel, at any volume, and under any options of the other features', () => {
    const config = { input: { scale: 32768, preEmphasis: 0.97 }, onset: { threshold: 100 } };
    const quiet = piece.map((sample) => sample / 100);
    expectBeats(track(quiet, config, RATE, 'js').between(SETTLED_SECONDS, 8), beats, 100);
    const [simd, js] = ['simd', 'js'].map((kernel) => track(piece, {}, RATE, kernel).frames.at(-1));
    for (const name of features) expect(js[name]).toBeCloseTo(simd[name], 3);
  });

  test('is causal, and does not depend on how the input is cut', () => {
    const options = { inputRate: RATE, features, config: { stft: { ...stft, center: false } } };
    const part = extractAll(options, piece.subarray(0, 3 * RATE), [128, 7, 5000]);
    expect(part.at(-1).tempo).toBeGreaterThan(0);
    expect(part).toEqual(extractAll(options, piece).slice(0, part.length));
  });

  test('is counted within the range asked for', () => {
    const tempoIn = (beat) => track(piece, { beat }).frames.at(-1).tempo;
    expect(tempoIn({ minBpm: 150, maxBpm: 250 })).toBeCloseTo(200, -0.5);
    expect(tempoIn({ minBpm: 40, maxBpm: 70 })).toBeCloseTo(50, 0);
    expect(tempoIn({ minBpm: 100.2, maxBpm: 100.4 })).toBeCloseTo(100.2, 3);
  });

  test.each([0, 0.01])('goes on through a rest, and stops within three beats of its end (noise of %d)', (hiss) => {
    const withRest = beats.filter((_, beat) => beat !== 9);
    const floor = noise(14 * RATE, 1, hiss);
    const { between } = track(playPattern(withRest, PATTERNS.quarters, RATE, 14).map((x, at) => x + floor[at]));
    expectBeats(between(SETTLED_SECONDS, 8), beats, 100);
    expect(peak(between(beats.at(-1) + 1.8, 14).flatMap((frame) => features.map((name) => frame[name])))).toBe(0);
  });
});

test.each([72, 78, 84])('does not double %i BPM when a hi-hat plays the eighths', (bpm) => {
  const beats = beatsAt(bpm, 0.3, 14);
  const drum = playPattern(beats, PATTERNS.quarters, RATE, 14);
  const hiss = playPattern(
    beats,
    [
      [0, 0.09],
      [1 / 2, 0.09],
    ],
    RATE,
    14,
  );
  // The drum is the lows of a burst of noise, and the hi-hat its highs.
  let thump = 0;
  const samples = drum.map((sample, at) => {
    thump += 0.05 * (sample - thump);
    return 2 * thump + hiss[at] - (hiss[at - 1] ?? 0);
  });
  expectBeats(track(samples).between(8, 14), beats, bpm);
});

describe('after one sample of 32767', () => {
  const seconds = 11;
  const beats = beatsAt(128, 0.3, seconds);
  const drums = playPattern(beats, PATTERNS.eighths, RATE, seconds);
  // The hiss leaves no band a quiet moment, as in a dense mix.
  const piece = noise(seconds * RATE, 3, 1e-4).map((hiss, at) => hiss + drums[at] / 20);
  const hits = findOnsets(piece, RATE, { stft });

  test.each([0, 0.1, 0.31, 0.6, 0.7, 1.2, 1.5, 2.2, 3, 6.1])(
    'at %d s, has the onsets and the tempo within 3 s',
    (clickTime) => {
      const samples = piece.slice();
      samples[Math.round(clickTime * RATE)] = 32767;
      const frames = track(samples).between(clickTime + 3, seconds);
      expectBeats(frames, beats, 128);
      expect(frames.filter(({ tempo }) => Math.abs(tempo - 128) >= 2)).toEqual([]);

      const isLate = (time: number) => time > clickTime + 3 && time < seconds - 0.3;
      const found = findOnsets(samples, RATE, { stft }).filter(isLate);
      expect(matchOnsets(found, hits.filter(isLate)).fMeasure).toBeGreaterThanOrEqual(0.95);
    },
  );
});

test('taps the bass drum, and not a louder chord between the beats', () => {
  const beats = beatsAt(116, 0.3, 12);
  // The drum has the click of its beater.
  const samples = playPattern(beats, [[0, 0.01]], RATE, 12);
  const strike = (time: number, frequencies: number[], size: number) => {
    for (let age = 0; age < RATE / 4; age++) {
      const sum = frequencies.reduce((total, hz) => total + Math.sin((2 * Math.PI * hz * age) / RATE), 0);
      samples[Math.round(time * RATE) + age] += size * sum * Math.min(age / 200, 1) * Math.exp((-30 * age) / RATE);
    }
  };
  for (const time of beats) {
    strike(time, [60, 180], 0.1);
    strike(time + 30 / 116, [523, 659, 784, 1047, 1319, 1568], 0.1);
  }
  expectBeats(track(samples).between(6, 12), beats, 116);
});

test('takes no beat for a bang, however slow the tempo that is sought', () => {
  const beats = beatsAt(32, 0.3, 30);
  const { between } = track(playPattern(beats, PATTERNS.quarters, RATE, 30), { beat: { minBpm: 30, maxBpm: 50 } });
  expectBeats(between(15, 30), beats, 32);
});

test('follows a change of tempo', () => {
  const later = beatsAt(140, 8.1, 22);
  const { between } = track(playPattern([...beatsAt(100, 0.3, 8), ...later], PATTERNS.quarters, RATE, 22));
  expectBeats(between(13, 22), later, 140);
});

test('gives nothing for silence, steady noise, a steady tone or a lone hit', () => {
  const hit = playPattern([1], PATTERNS.quarters, RATE, 4);
  for (const samples of [new Float32Array(2 * RATE), noise(20 * RATE), tone(220, RATE, 4 * RATE), hit]) {
    const analysis = analyze(samples, RATE, { features });
    expect(features.map((name) => peak(analysis[name].data))).toEqual([0, 0, 0, 0]);
  }
});

test('has little confidence in hits at random times, and can be told to give no beats for them', () => {
  const random = seededRandom(3);
  const times = range(60).map(() => 15 * random());
  const samples = playPattern(
    times.sort((a, b) => a - b),
    PATTERNS.quarters,
    RATE,
    15,
  );
  const frames = track(samples, { beat: { minConfidence: 0.3 } }).between(SETTLED_SECONDS, 15);
  expect(peak(frames.map(({ beatConfidence }) => beatConfidence))).toBeGreaterThan(0);
  expect(peak(frames.flatMap(({ beat, beatPhase, tempo }) => [beat, beatPhase, tempo]))).toBe(0);
});

test.each([
  [{ minBpm: 220 }, 'beat.maxBpm (215) is not above beat.minBpm (220)'],
  [{ maxBpm: 1000 }, 'beat.maxBpm is 1000'],
  [{ minBPM: 80 }, 'Did you mean minBpm?'],
])('refuses the beat options %j', (beat, message) => {
  expect(() => analyze(noise(100), RATE, { features, config: { beat } })).toThrow(message);
});
