import { describe, expect, test } from 'vitest';
import { analyze, presets } from '../../../src/index.js';
import { alignedFrames, CASES, goldenClip } from '../../reference/music/cqt/cases.js';
import { directSum } from '../../reference/music/cqt/direct-sum.js';
import golden from '../../reference/music/cqt/golden.json';
import { extractAll, KERNELS, rowsOf } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
import { maxError, noise, peak, tone } from '../../support/signals.js';

const hzOf = (note) => 440 * 2 ** ((note - 69) / 12);
const strongest = (values) => values.indexOf(Math.max(...values));
const run = (samples, rate, config?) => analyze(samples, rate, { features: ['cqt', 'chromaCqt'], config });

describe.each(KERNELS)('the %s kernel', (kernel) => {
  test.each(CASES.map((args, index) => [args, golden[index]]))('equals librosa with %j', (args, expected) => {
    const { samples, frames } = goldenClip(args);
    const features = expected.chromaCqt[0].length > 0 ? ['cqt', 'chromaCqt'] : ['cqt'];
    for (const feature of features) {
      const { data, width } = alignedFrames(feature, samples, args, kernel);
      for (const [index, frame] of frames.entries()) {
        const row = expected[feature][index];
        expect(maxError(data.subarray(frame * width, (frame + 1) * width), row) / peak(row)).toBeLessThan(0.01);
      }
    }
  });

  test.each(['center', 'newest'])('gives the same bits however the input is cut, aligned to %s', (align) => {
    const config = { sampleRate: 16000, stft: { hopSize: 441 }, cqt: { minHz: 110, bins: 60, align } };
    const options = { inputRate: 22050, features: ['cqt'], config, kernel };
    const samples = noise(44100);
    expect(extractAll(options, samples, [1, 128, 7, 5000])).toEqual(extractAll(options, samples));
  });
});

// A filter's length and centre are rounded to its octave's samples, of which the shortest filters here have about 70.
test.each([
  ['no centring', 22050, { stft: { fftSize: 400, hopSize: 160, center: false } }],
  ['an odd hop and silence in front', 44100, { stft: { hopSize: 735 }, padding: { silence: 3000 } }],
  ['a start that is cut off', 16000, { stft: { fftSize: 64, hopSize: 1000 }, padding: { before: -300, after: 0 } }],
  ['a second octave that halving would fold over', 8000, { stft: { hopSize: 256 } }, 71],
])('is the direct sum around time − lag, with %s', (_name, sr, config, bins = 84) => {
  const samples = noise(2 * sr);
  const { cqt, times, info } = run(samples, sr, { ...config, cqt: { sparsity: 0 } });
  const { lag } = info.features.cqt;
  const frame = times.length - 10;
  const expected = directSum(samples, Math.round((times[frame] - lag) * sr), { sr, n_bins: bins });
  expect(maxError(rowsOf(cqt)[frame].subarray(0, bins), expected) / peak(expected)).toBeLessThan(0.03);
});

test.each([44100, 48000, 96000, 192000])('chromaCqt names every sine from E2 to D♯3 at %i Hz', (rate) => {
  const notes = range(12).map((step) => 40 + step);
  const seconds = 0.4;
  const samples = new Float32Array((notes.length + 2) * seconds * rate);
  for (const [index, note] of notes.entries())
    samples.set(tone(hzOf(note), rate, seconds * rate), index * seconds * rate);
  const { chromaCqt, info } = run(samples, rate);
  const frameOf = (index) => Math.round(((index + 0.5) * seconds + info.features.chromaCqt.lag) / info.hopDuration);
  const rows = rowsOf(chromaCqt);
  expect(notes.map((_, index) => strongest(rows[frameOf(index)]))).toEqual(notes.map((note) => note % 12));
});

test("a sine reads its amplitude under scale 'amplitude', times input.scale, in the bin of its note", () => {
  const config = { tuningHz: 415, input: { scale: 4 }, cqt: { scale: 'amplitude' } };
  const { cqt, chromaCqt, info } = run(tone(415, 16000, 16000, 0.1), 16000, config);
  const row = rowsOf(cqt).at(-5);
  expect(strongest(row)).toBe(45);
  expect(info.features.cqt.frequencies[45]).toBeCloseTo(415, 3);
  expect(row[45]).toBeCloseTo(0.4, 2);
  expect(strongest(rowsOf(chromaCqt).at(-5))).toBe(9);
});

test("with align 'newest' a click shows in the top bin at once, and in the lowest after the lag", () => {
  const samples = new Float32Array(22050);
  samples[4410] = 1;
  const config = { stft: { fftSize: 128, hopSize: 64 }, cqt: { align: 'newest' } };
  const { cqt, times, info } = run(samples, 22050, config);
  const delayOf = (bin) => times[strongest(rowsOf(cqt).map((row) => row[bin]))] - 0.2;
  expect(Math.abs(delayOf(83))).toBeLessThan(0.005);
  expect(Math.abs(delayOf(0) - info.features.cqt.lag)).toBeLessThan(0.01);
  expect(info.features.cqt.lag).toBeLessThan(run(samples, 22050).info.features.cqt.lag);
});

test('filters that fit in the frame do not lag', () => {
  const { info } = run(new Float32Array(1), 22050, { cqt: { minHz: 2000, bins: 12 } });
  expect(info.features.cqt.lag).toBe(0);
});

test('silence gives zeros', () => {
  const { cqt, chromaCqt } = run(new Float32Array(8000), 16000);
  expect([peak(cqt.data), peak(chromaCqt.data)]).toEqual([0, 0]);
});

test("the preset has no cqt key unless it is asked for, and the defaults are librosa's all the same", () => {
  expect(presets.librosa()).not.toHaveProperty('cqt');
  const samples = noise(22050);
  expect(run(samples, 22050, presets.librosa()).cqt).toEqual(run(samples, 22050, presets.librosa({ cqt: {} })).cqt);
});

test.each([
  [{ bins: 96 }, 'only 95 fit'],
  [{ minHz: 7900 }, 'no bin fits'],
  [{ minHz: 4, binsPerOctave: 120 }, '44 s long'],
  [{ binsPerOctave: 19 }, 'chromaCqt needs whole bins'],
  [{ align: 'centre' }, "'center', 'newest'"],
])('refuses %j', (cqt, message) => {
  expect(() => run(new Float32Array(1), 16000, { cqt })).toThrow(message);
});

test.each([{ tuning: null }, { pad_mode: 'reflect' }, { res_type: 'fft' }])('the preset refuses %j', (cqt) => {
  expect(() => presets.librosa({ cqt })).toThrow(`cqt.${Object.keys(cqt)[0]} is`);
});
