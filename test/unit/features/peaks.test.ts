import { expect, test } from 'vitest';
import { analyze, presets } from '../../../src/index.js';
import { KERNELS } from '../../support/frames.js';
import { noise } from '../../support/signals.js';

const RATE = 16000;
const CONFIGS = {
  'the default': {},
  'Whisper, whose padding is a reflection': presets.whisper(),
  'Kaldi, whose frames are not centred': presets.kaldi(),
  'a hop longer than the frame': { stft: { fftSize: 64, hopSize: 3001 } },
  'a hop of one sample': { stft: { fftSize: 16, hopSize: 1 } },
  'scale and pre-emphasis': { input: { scale: 32768, preEmphasis: 0.97 } },
  'added silence': { stft: { fftSize: 128, hopSize: 100 }, padding: { silence: 5000, mode: 'edge' } },
};

test.each(Object.entries(CONFIGS))('peaks are the extremes of the hop around time − lag: %s', (_, config) => {
  // It lies above 0 in one half and below it in the other, where an extreme that started at 0 would show.
  const signal = noise(10007).map((sample, at) => 0.1 * sample + (at < 5000 ? 0.5 : -0.5));
  for (const kernel of KERNELS) {
    const { peaks, times, info } = analyze(signal, RATE, { features: ['peaks'], config, kernel });
    const hopSize = Math.round(info.hopDuration * RATE);
    const expected = [...times].flatMap((time) => {
      const start = Math.round((time - info.features.peaks.lag) * RATE - hopSize / 2);
      const hop = Array.from({ length: hopSize }, (_, at) => signal[start + at] ?? 0);
      return [Math.min(...hop), Math.max(...hop)];
    });
    expect(times.length * hopSize).toBeGreaterThan(9000);
    expect([...peaks.data]).toEqual(expected);
  }
});
