import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { extractAll, KERNELS } from '../../support/frames.js';
import { range } from '../../support/plain-dsp.js';
import { maxError, peak, tone } from '../../support/signals.js';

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
