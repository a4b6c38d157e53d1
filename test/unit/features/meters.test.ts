import { describe, expect, test } from 'vitest';
import { FAMILIES } from '../../../src/features/index.js';
import { kWeightingFilters } from '../../../src/features/meters/filters.js';
import { analyze, createExtractor, presets } from '../../../src/index.js';
import { KERNELS } from '../../support/frames.js';
import { toneSequence } from '../../support/programmes.js';
import { babble, maxError, noise, tone } from '../../support/signals.js';

const RATE = 48000;
const METERS = FAMILIES.meters.features;

/** Tables 1 and 2 of ITU-R BS.1770, for 48 kHz: b0 b1 b2 a1 a2. */
const SHELF = [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585];
const HIGH_PASS = [1, -2, 1, -1.99004745483398, 0.99007225036621];

function biquad(input, [b0, b1, b2, a1, a2]) {
  const output = new Float64Array(input.length);
  for (let at = 0; at < input.length; at++) {
    const fed = b0 * input[at] + b1 * (input[at - 1] ?? 0) + b2 * (input[at - 2] ?? 0);
    output[at] = fed - a1 * (output[at - 1] ?? 0) - a2 * (output[at - 2] ?? 0);
  }
  return output;
}

/** The standard, word for word: gives the loudness of the `seconds` before sample `end`. */
function plainLoudness(channels, weights) {
  const sums = new Float64Array(channels[0].length + 1);
  const weighted = channels.map((samples) => biquad(biquad(samples, SHELF), HIGH_PASS));
  for (let at = 1; at < sums.length; at++) {
    sums[at] = weighted.reduce((sum, samples, channel) => sum + weights[channel] * samples[at - 1] ** 2, sums[at - 1]);
  }
  return (end, seconds) => -0.691 + 10 * Math.log10((sums[end] - (sums[end - seconds * RATE] ?? 0)) / (seconds * RATE));
}

const meanLoudness = (levels) =>
  10 * Math.log10(levels.reduce((sum, lufs) => sum + 10 ** (lufs / 10), 0) / levels.length);

function gate(levels, lu) {
  const audible = levels.filter((lufs) => lufs > -70);
  const threshold = meanLoudness(audible) - lu;
  return audible.filter((lufs) => lufs > threshold);
}

/** Noise whose level swings by 40 dB. */
function swell(length, seed) {
  return noise(length, seed).map((value, at) => value * 10 ** (Math.sin(at / 40000 + seed / 4) - 1));
}

function measure(channels, options = {}, rate = RATE) {
  const result = analyze(channels, rate, { features: METERS, ...options });
  return Object.fromEntries(METERS.map((name) => [name, result[name]?.data]));
}

test("the filters at 48 kHz are the standard's", () => {
  const left = kWeightingFilters(RATE).filter((_, at) => at < 14 && at % 2 === 0);
  expect(maxError(left, [...SHELF, ...HIGH_PASS.slice(3)])).toBeLessThan(1e-8);
});

describe.each(KERNELS)('on the %s kernel', (kernel) => {
  const swells = [1, 2, 3, 4, 5, 6].map((seed) => swell(6 * RATE + 77, seed));

  test.each([
    ['mono', [1]],
    ['stereo', [1, 1]],
    ['three channels', [1, 1, 1]],
    ['quad', [1, 1, 1.41, 1.41]],
    ['5.1', [1, 1, 1, 0, 1.41, 1.41]],
  ])('%s reads as the standard says, in every frame', (_name, weights) => {
    const channels = swells.slice(0, weights.length);
    const { length } = channels[0];
    const loudness = plainLoudness(channels, weights);
    const read = measure(channels, { kernel });
    const ends = Array.from(read.lufsMomentary, (_, frame) => Math.min(length, 1024 + 512 * frame));
    const windows = (seconds) => ends.map((end) => loudness(end, seconds));
    expect(maxError(read.lufsMomentary, windows(0.4))).toBeLessThan(1e-4);
    expect(maxError(read.lufsShortTerm, windows(3))).toBeLessThan(1e-4);

    const blocks = (tenths) =>
      Array.from({ length: 61 - tenths }, (_, at) => loudness((at + tenths) * 4800, tenths / 10));
    expect(read.lufsIntegrated.at(-1)).toBeCloseTo(meanLoudness(gate(blocks(4), 10)), 3);
    const sorted = gate(blocks(30), 20).sort((a, b) => a - b);
    const percentile = (share) => sorted[Math.round((sorted.length - 1) * share)];
    expect(Math.abs(read.loudnessRange.at(-1) - (percentile(0.95) - percentile(0.1)))).toBeLessThan(0.1);
  });

  test('silence reads the floors, also straight after a loud sound', () => {
    const silent = measure([new Float32Array(RATE), new Float32Array(RATE)], { kernel });
    expect(METERS.map((name) => [...new Set(silent[name])])).toEqual([[-120], [-120], [-120], [0], [-120], [0]]);
    const burst = new Float32Array(5 * RATE);
    burst.set(noise(RATE / 2, 1, 1e9));
    const { lufsMomentary, lufsShortTerm, truePeak, stereoCorrelation } = measure([burst, burst], { kernel });
    expect([lufsMomentary, lufsShortTerm, truePeak, stereoCorrelation].map((data) => data.at(-1))).toEqual([
      -120, -120, -120, 0,
    ]);
  });

  test.each([0, 60, 90, 135, 180])('the correlation of two tones %i° apart is the cosine', (degrees) => {
    const right = new Float32Array(RATE).map((_, at) => 0.01 * Math.sin(2 * Math.PI * (at / 48 + degrees / 360)));
    const { stereoCorrelation } = measure([tone(1000, RATE, RATE), right], { kernel });
    expect(stereoCorrelation.at(-1)).toBeCloseTo(Math.cos((degrees * Math.PI) / 180), 4);
  });

  test('the correlation is 1 for mono, and 0 with one side silent', () => {
    expect(measure([noise(9000)], { kernel }).stereoCorrelation.at(-1)).toBe(1);
    expect(measure([noise(9000), new Float32Array(9000)], { kernel }).stereoCorrelation.at(-1)).toBe(0);
  });

  test('a peak is found in any channel and at any sample, in the frame that ends after it', () => {
    for (const at of [0, 5, 1023, 1024, 1535, 2998, 2999]) {
      const channels = Array.from({ length: 6 }, () => new Float32Array(3000));
      channels[at % 6][at] = -0.5;
      const { truePeak } = measure(channels, { kernel });
      expect(Math.max(...truePeak)).toBeCloseTo(-6.0206, 3);
      expect(truePeak.indexOf(Math.max(...truePeak))).toBe(Math.max(0, Math.floor(at / 512) - 1));
    }
  });

  test('the true peak of a tone is its amplitude, and a cut into it adds nothing', () => {
    for (const hz of [50, 997, 5003, 10007, 15991]) {
      const { truePeak } = measure([tone(hz, RATE, 9000, 1).subarray(241)], { kernel });
      expect(Math.abs(Math.max(...truePeak))).toBeLessThan(0.03);
    }
  });

  test('bad samples are silence, and are counted whichever channels the other features read', () => {
    const [left, right] = [noise(RATE, 1), noise(RATE, 2)];
    const clean = right.slice().fill(0, 100, 102);
    right.set([Number.NaN, Number.POSITIVE_INFINITY], 100);
    expect(measure([left, right], { kernel })).toEqual(measure([left, clean], { kernel }));
    for (const downmix of ['mean', 'first']) {
      const options = { features: METERS, kernel, config: { input: { downmix } } };
      expect(analyze([left, right], RATE, options).stats.badSamples).toBe(2);
    }
  });
});

test('a mono tone reads 3 LU less than the same on both sides', () => {
  expect(measure([toneSequence(RATE, [[1, -20]])]).lufsIntegrated.at(-1)).toBeCloseTo(-23.01, 1);
});

test.each([
  ['the default', {}],
  ['a hop of one sample', { stft: { fftSize: 16, hopSize: 1 } }],
  ['a hop of seconds', { stft: { fftSize: 256, hopSize: 30000 }, sampleRate: 16000 }],
  ['reflected padding', { ...presets.whisper(), wholeClip: undefined }],
  ['frames before the first sample', { padding: { before: 9000, after: 9000, silence: 700 }, sampleRate: 22050 }],
  ['upsampling', { sampleRate: 96000, stft: { fftSize: 64, hopSize: 7 }, resampler: 'soxrHq' }],
])('with %s, each frame reads the sound up to its end, however the input is cut', (_name, config) => {
  const rate = 44100;
  const length = config.stft?.hopSize < 10 ? 12000 : 3 * rate;
  // On a slow ramp, a hop's peak is its last sample, which tells where the hop ended.
  const ramp = new Float32Array(length).map((_, at) => (at + 1) / length);
  const channels = [ramp, babble(rate, length).map((value, at) => value * ramp[at])];
  const whole = analyze(channels, rate, { features: METERS, config });
  const { fftSize = 2048 } = config.stft ?? {};
  const ends = Array.from(whole.times, (time) => Math.ceil((time + fftSize / 2 / whole.info.sampleRate) * rate - 1e-6));
  const misses = ends.filter((end, frame) => {
    const isNew = end > 0 && end <= length && end > (ends[frame - 1] ?? 0);
    const found = 10 ** (whole.truePeak.data[frame] / 20) * length;
    // The filter's gain at 0 Hz is 1 only to within 0.2%.
    return isNew && !(found > end - 0.5 && found < end * 1.002 + 0.5);
  });
  expect(misses).toEqual([]);

  const extractor = createExtractor({ inputRate: rate, features: METERS, config });
  const frames = [];
  for (let at = 0, turn = 0; at < length; turn++) {
    const size = [128, 1, 5000, 0, 333][turn % 5];
    extractor.push(
      channels.map((samples) => samples.subarray(at, at + size)),
      (frame) => frames.push(frame),
    );
    at += size;
  }
  extractor.flush((frame) => frames.push(frame));
  for (const name of METERS)
    expect(
      maxError(
        frames.map((frame) => frame[name]),
        whole[name].data,
      ),
      name,
    ).toBe(0);
});

test("the meters and the other features leave each other's numbers alone", () => {
  const channels = [babble(RATE, RATE, 1), babble(RATE, RATE, 2)];
  const config = { ...presets.kaldi(), input: { scale: 32768, preEmphasis: 0.97, downmix: 'first' } };
  const both = analyze(channels, RATE, { features: ['logMel', 'mfccDelta', ...METERS], config });
  expect(both.logMel).toEqual(analyze(channels, RATE, { features: ['logMel'], config }).logMel);
  const alone = measure(channels, { config: { ...config, input: undefined } });
  for (const name of METERS) expect(both[name].data, name).toEqual(alone[name]);
});

test.each(['flush', 'reset'])("an extractor's %s starts the integrated value and the range afresh", (call) => {
  const extractor = createExtractor({ inputRate: RATE, features: METERS });
  const frames = [];
  extractor.subscribe((frame) => frames.push(frame));
  extractor.push(toneSequence(RATE, [[4, -10]]));
  extractor[call]();
  extractor.push(toneSequence(RATE, [[4, -20]]));
  expect(frames.at(-1).lufsIntegrated).toBeCloseTo(-23.01, 1);
  expect(frames.at(-1).loudnessRange).toBeCloseTo(0, 2);
});

test('more than six channels, and a rate too low for K-weighting, are refused', () => {
  expect(() => measure(Array(8).fill(noise(100)))).toThrow('has 8 channels, and the meters take 6');
  expect(() => measure([noise(100)], {}, 4000)).toThrow('LUFS needs sound at 8000 Hz or more');
  expect(measure([noise(100)], { features: ['truePeak'] }, 4000).truePeak).toHaveLength(1);
});
