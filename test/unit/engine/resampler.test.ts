import { describe, expect, test } from 'vitest';
import { createResampler } from '../../../src/clip/resample.js';
import { analyze, createExtractor } from '../../../src/index.js';
import { LOW_PASSES } from '../../../src/plan/low-pass.js';
import { extractAll, KERNELS } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
import { maxError, noise, peak, tone } from '../../support/signals.js';

/** The resampled signal itself, read from frames that lie end to end. */
function resample(samples, inputRate, sampleRate, kernel) {
  const config = { sampleRate, stft: { fftSize: 16, hopSize: 16, center: false } };
  return analyze(samples, inputRate, { features: ['waveform'], config, kernel }).waveform.data;
}

const PAIRS = [
  [48000, 16000],
  [44100, 16000],
  [32000, 16000],
  [48000, 32000],
  [8000, 192000],
  [192000, 8000],
  [22050, 48000],
  [44101, 16000],
  [8001, 9973],
];

/** Each output as a plain sum in double precision. */
function convolve(samples, up, down, resampler) {
  const { reach, impulse } = LOW_PASSES[resampler](Math.min(1, up / down), up, down);
  return range(Math.ceil((samples.length * up) / down)).map((index) => {
    // soxr stops at the nearest whole count, and librosa adds a zero.
    if (resampler === 'soxrHq' && index >= Math.round((samples.length * up) / down)) return 0;
    const position = (index * down) / up;
    const near = range(2 * reach + 1).map((tap) => Math.floor(position) - reach + tap);
    return near.reduce((sum, at) => sum + (samples[at] ?? 0) * impulse(at - position), 0);
  });
}

/** The rates, and their ratio in lowest terms: whole, short and long cycles, odd and even, down and up. */
const RATIOS = [
  [48000, 16000, 1, 3],
  [96000, 48000, 1, 2],
  [24000, 16000, 2, 3],
  [16000, 24000, 3, 2],
  [8000, 48000, 6, 1],
  [44100, 16000, 160, 441],
  [48000, 22050, 147, 320],
  [22050, 16000, 320, 441],
  [16000, 44100, 441, 160],
];

describe.each(KERNELS)('the %s kernel', (kernel) => {
  describe.each(PAIRS)('from %i to %i Hz', (from, to) => {
    const nyquist = Math.min(from, to) / 2;
    const length = Math.ceil((250 * from) / nyquist);
    const inner = (samples) => samples.subarray(Math.ceil((25 * to) / nyquist), Math.floor((220 * to) / nyquist));

    // A wrong gain, a delay and an image all count: 1e-4 is 0.001 dB, or an image 80 dB down.
    test('leaves a tone up to 0.9 of the Nyquist frequency as it is, with no delay', () => {
      for (const hz of range(18).map((step) => ((step + 1) * nyquist) / 20)) {
        const output = resample(tone(hz, from, length, 1), from, to, kernel);
        expect(maxError(inner(output), inner(tone(hz, to, output.length, 1)))).toBeLessThan(1e-4);
      }
    });

    test.runIf(from > to)('lets less than −90 dB through from 1.05 of it', () => {
      const nearEdge = range(40).map((step) => nyquist * (1.05 + step / 800));
      const beyond = range(20).map((step) => 1.1 * nyquist + ((from / 2 - 1.1 * nyquist) * step) / 20);
      for (const hz of [...nearEdge, ...beyond]) {
        expect(20 * Math.log10(peak(inner(resample(tone(hz, from, length, 1), from, to, kernel))))).toBeLessThan(-90);
      }
    });
  });

  describe.each(RATIOS)('from %i to %i Hz, as %i to %i', (from, to, up, down) => {
    const samples = noise(Math.ceil((1300 * down) / up));

    test.each(Object.keys(LOW_PASSES))('the %s filter gives the plain sums, wherever the frames end', (resampler) => {
      const expected = convolve(samples, up, down, resampler);
      for (const fftSize of [16, 20, 77, 80, 156, 160, 401]) {
        const config = { sampleRate: to, resampler, stft: { fftSize, hopSize: up, center: false } };
        expect(maxError(createResampler(from, config, kernel)(samples), expected)).toBeLessThan(5e-7);
      }
    });

    test.each([1, 50, 160])('at a hop of %i, a frame has the same bits as soon as it is due', (hopSize) => {
      const config = { sampleRate: to, stft: { fftSize: 160, hopSize, center: false } };
      const whole = createResampler(from, config, kernel)(samples);
      const extractor = createExtractor({ inputRate: from, features: ['waveform'], config, kernel });
      let frames = 0;
      for (let at = 0; at < samples.length; at++) {
        extractor.push(samples.subarray(at, at + 1), ({ index, time, waveform }) => {
          expect(maxError(waveform, whole.subarray(index * hopSize, index * hopSize + 160))).toBe(0);
          expect((at + 1) / from).toBeLessThanOrEqual(time + extractor.info.latency);
          frames++;
        });
      }
      expect(frames).toBeGreaterThan(500 / hopSize);
    });
  });

  test('a bad sample is counted at once, though its frame is still to come, and outlasts a reset', () => {
    const extractor = createExtractor({ inputRate: 48000, features: ['rms'], config: { sampleRate: 16000 }, kernel });
    const spoiled = Float32Array.of(0.5, Number.NaN);
    extractor.push(noise(100));
    extractor.push(spoiled);
    expect(extractor.stats.badSamples).toBe(1);
    extractor.push(spoiled);
    extractor.reset();
    expect(extractor.stats.badSamples).toBe(2);
  });

  test('a hop of more input than the resampler may hold gives the plain sums', () => {
    const samples = noise(70_000);
    const config = {
      sampleRate: 16000,
      resampler: 'torchaudio',
      stft: { fftSize: 8000, hopSize: 8000, center: false },
    };
    const cuts = [100, 4096, 2000, 4096, 4096];
    const frames = extractAll({ inputRate: 44100, features: ['waveform'], config, kernel }, samples, cuts);
    const expected = convolve(samples, 160, 441, 'torchaudio').slice(0, 24_000);
    expect(
      maxError(
        frames.flatMap(({ waveform }) => [...waveform]),
        expected,
      ),
    ).toBeLessThan(5e-7);
  });

  test('so does a first frame that lies far into the signal', () => {
    const samples = noise(8000);
    const stft = { fftSize: 16, hopSize: 16 };
    const config = { sampleRate: 48000, resampler: 'torchaudio', stft, padding: { before: -30_000, after: 0 } };
    const frames = extractAll({ inputRate: 8000, features: ['waveform'], config, kernel }, samples, [1, 2000, 4096]);
    const resampled = frames.flatMap(({ waveform }) => [...waveform]);
    expect(maxError(resampled, convolve(samples, 6, 1, 'torchaudio').slice(30_000))).toBeLessThan(5e-7);
  });

  test.each([48000, 44100])('a click at %i Hz is loudest in the frame whose time it has', (rate) => {
    const samples = new Float32Array(rate / 4);
    samples[rate / 10] = 1;
    const config = { sampleRate: 16000, stft: { fftSize: 64, hopSize: 1 }, mel: { bands: 1 } };
    const { mel, times } = analyze(samples, rate, { features: ['mel'], config, kernel });
    expect(times[mel.data.indexOf(peak(mel.data))]).toBeCloseTo(0.1, 9);
  });

  test('L samples become ⌈L · sampleRate / inputRate⌉', () => {
    const config = { sampleRate: 16000, stft: { fftSize: 16, hopSize: 1 } };
    for (const length of [1, 2, 200, 441, 442, 4097]) {
      const frames = extractAll({ inputRate: 44100, features: ['rms'], config, kernel }, new Float32Array(length));
      expect(frames.length).toBe(1 + Math.ceil((length * 160) / 441));
    }
  });
});
