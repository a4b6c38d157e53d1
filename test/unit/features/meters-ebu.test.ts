// The minimum requirements of EBU Tech 3341 (2023) and Tech 3342 (2023), by their numbers and with their tolerances.
// Cases 7 and 8 of the first, and 5 and 6 of the second, are recorded programmes.
import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { toneSequence } from '../../support/programmes.js';

const SILENCE = Number.NEGATIVE_INFINITY;
const TWENTY = Array.from({ length: 20 }, (_, index) => index);

const highest = (values) => values.reduce((a, b) => Math.max(a, b));
const lowest = (values) => values.reduce((a, b) => Math.min(a, b));

function expectWithin(actual, expected, below, above = below) {
  expect(actual).toBeGreaterThanOrEqual(expected - below);
  expect(actual).toBeLessThanOrEqual(expected + above);
}

function fadeBothEnds(samples, length) {
  return samples.map((value, at) => value * Math.min(1, at / length, (samples.length - 1 - at) / length));
}

/** One period at fs/4 in a tone at fs/6, made at four times the rate, filtered and then taken from `offset` on. */
function singlePeriod(offset) {
  const middle = 24 * 200;
  const fast = Float64Array.from({ length: 2 * middle }, (_, at) => {
    if (at >= middle && at < middle + 16) return Math.sin((2 * Math.PI * (at - middle)) / 16);
    return 0.5 * Math.sin((2 * Math.PI * (at < middle ? at : at - 16)) / 24);
  });
  const faded = fadeBothEnds(fast, 1000);
  const reach = 128;
  const cutoff = 0.95 / 4;
  return Float32Array.from({ length: fast.length / 4 }, (_, at) => {
    let sum = 0;
    for (let tap = -reach; tap <= reach; tap++) {
      const sinc = tap === 0 ? cutoff : Math.sin(Math.PI * cutoff * tap) / (Math.PI * tap);
      sum += sinc * Math.cos((Math.PI * tap) / (2 * reach)) ** 2 * (faded[4 * at + offset + tap] ?? 0);
    }
    return sum;
  });
}

describe.each([44100, 48000, 96000])('at %i Hz', (rate) => {
  /** A feature of the same samples in both channels. `between` gives its values in frames that end in a span of time. */
  function measure(feature, samples) {
    const { times, info, [feature]: matrix } = analyze([samples, samples], rate, { features: [feature] });
    const between = (from, to) => matrix.data.filter((_, at) => times[at] + info.latency >= from && times[at] < to);
    return { last: matrix.data.at(-1), highest: highest(matrix.data), between };
  }
  const measureTones = (feature, tones) => measure(feature, toneSequence(rate, tones));

  test.each([
    [1, -23],
    [2, -33],
  ])('3341 case %i: a steady tone reads %i LUFS', (_case, dbfs) => {
    const samples = toneSequence(rate, [[20, dbfs]]);
    for (const feature of ['lufsMomentary', 'lufsShortTerm', 'lufsIntegrated']) {
      expectWithin(measure(feature, samples).last, dbfs, 0.1);
    }
  });

  test.each([
    [3, [10, 60, 10], [-36, -23, -36]],
    [4, [10, 10, 60, 10, 10], [-72, -36, -23, -36, -72]],
    [5, [20, 20.1, 20], [-26, -20, -26]],
  ])('3341 case %i: the gates', (_case, durations, levels) => {
    const tones = durations.map((seconds, at) => [seconds, levels[at]]);
    expectWithin(measureTones('lufsIntegrated', tones).last, -23, 0.1);
  });

  test('3341 case 6: five channels, and the same with a loud LFE', () => {
    const [front, centre, surround, lfe] = [-28, -24, -30, -6].map((dbfs) => toneSequence(rate, [[20, dbfs]]));
    for (const middle of [[centre], [centre, lfe]]) {
      const channels = [front, front, ...middle, surround, surround];
      expectWithin(analyze(channels, rate, { features: ['lufsIntegrated'] }).lufsIntegrated.data.at(-1), -23, 0.1);
    }
  });

  test.each([
    [9, 'lufsShortTerm', 1.34, 1.66, 5, 3],
    [12, 'lufsMomentary', 0.18, 0.22, 25, 1],
  ])('3341 case %i: %s is constant on a pattern as long as its window', (_case, feature, loud, quiet, count, from) => {
    const pattern = [
      [loud, -20],
      [quiet, -30],
    ];
    const values = measureTones(feature, Array(count).fill(pattern).flat()).between(from, Number.POSITIVE_INFINITY);
    expectWithin(lowest(values), -23, 0.1);
    expectWithin(highest(values), -23, 0.1);
  });

  test.each([
    [10, 'lufsShortTerm', 3, 0.15],
    [13, 'lufsMomentary', 0.4, 0.02],
  ])('3341 case %i: %s finds a burst wherever it starts in a file', (_case, feature, seconds, shift) => {
    for (const index of TWENTY) {
      const tones = [
        [index * shift, SILENCE],
        [seconds, -23],
        [1, SILENCE],
      ];
      expectWithin(measureTones(feature, tones).highest, -23, 0.1);
    }
  });

  test.each([
    [11, 'lufsShortTerm', 3, 0.15],
    [14, 'lufsMomentary', 0.4, 0.02],
  ])('3341 case %i: %s finds each of twenty bursts in a stream', (_case, feature, seconds, shift) => {
    const tones = TWENTY.flatMap((index) => [
      [index * shift, SILENCE],
      [seconds, index - 38],
      [seconds - index * shift, SILENCE],
    ]);
    const { between } = measureTones(feature, tones);
    for (const index of TWENTY) {
      expectWithin(highest(between(2 * seconds * index, 2 * seconds * (index + 1))), index - 38, 0.1);
    }
  });

  test.each([
    [15, 4, 0.5, 0, -6],
    [16, 4, 0.5, 45, -6],
    [17, 6, 0.5, 60, -6],
    [18, 8, 0.5, 67.5, -6],
    [19, 4, 1.41, 45, 3],
  ])('3341 case %i: the true peak of a tone at fs/%i', (_case, period, amplitude, degrees, dbtp) => {
    const tone = new Float32Array(rate / 10).map(
      (_, at) => amplitude * Math.sin(2 * Math.PI * (at / period + degrees / 360)),
    );
    expectWithin(measure('truePeak', fadeBothEnds(tone, rate / 100)).highest, dbtp, 0.4, 0.2);
  });

  test.each([20, 21, 22, 23])('3341 case %i: the true peak of a single period', (number) => {
    expectWithin(measure('truePeak', singlePeriod(number - 20)).highest, 0, 0.4, 0.2);
  });

  test.each([
    [1, 10, [-20, -30]],
    [2, 5, [-20, -15]],
    [3, 20, [-40, -20]],
    [4, 15, [-50, -35, -20, -35, -50]],
  ])('3342 case %i: a range of %i LU, also when it is repeated', (_case, range, levels) => {
    const tones = [...levels, ...levels].map((dbfs) => [20, dbfs]);
    const { between, last } = measureTones('loudnessRange', tones);
    expectWithin(between(0, 20 * levels.length).at(-1), range, 1);
    expectWithin(last, range, 1);
  });
});
