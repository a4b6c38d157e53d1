import { expect, test } from 'vitest';
import { analyze, presets } from '../../../src/index.js';
import { KERNELS } from '../../support/frames.js';
import { noise } from '../../support/signals.js';

const { huggingFace, ...withDefaults } = presets;
const CONFIGS = {
  ...Object.fromEntries(Object.entries(withDefaults).map(([name, preset]) => [name, preset()])),
  'a hop longer than the frame': { stft: { fftSize: 64, hopSize: 3000 }, padding: { mode: 'reflect' } },
  'a hop as long as the frame': { stft: { fftSize: 256, hopSize: 256 }, padding: { mode: 'mirror' } },
  'scale and pre-emphasis': { input: { scale: 32768, preEmphasis: 0.97 } },
  'added silence': { stft: { fftSize: 128, hopSize: 100 }, padding: { silence: 5000, mode: 'edge' } },
};

test.each(Object.entries(CONFIGS))('samples join into the signal, and change no other feature: %s', (_, config) => {
  const rate = config.sampleRate ?? 16000;
  const signal = noise(20011);
  for (const kernel of KERNELS) {
    const { samples, rms } = analyze(signal, rate, { features: ['samples', 'rms'], config, kernel });
    const expected = new Float32Array(samples.data.length);
    expected.set(signal.subarray(0, expected.length));
    expect(expected.length).toBeGreaterThan(18000);
    // A scale that is no power of two costs a rounding each way.
    const exact = Number.isInteger(Math.log2(config.input?.scale ?? 1));
    const worst = Math.max(...samples.data.map((value, at) => Math.abs(value - expected[at])));
    expect(worst).toBeLessThanOrEqual(exact ? 0 : 2 ** -23);
    expect(rms).toEqual(analyze(signal, rate, { features: ['rms'], config, kernel }).rms);
  }
});

test('samples are at the analysis rate', () => {
  const tone = (rate) => Float32Array.from({ length: rate }, (_, at) => Math.sin((2 * Math.PI * 440 * at) / rate));
  const { data } = analyze(tone(48000), 48000, { features: ['samples'], config: presets.kaldi() }).samples;
  const expected = tone(16000);
  for (let at = 100; at < 15000; at++) expect(Math.abs(data[at] - expected[at])).toBeLessThan(1e-4);
});
