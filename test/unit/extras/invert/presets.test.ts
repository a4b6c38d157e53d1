import { expect, test } from 'vitest';
import { arse, melToAudio, mfccToAudio } from '../../../../src/extras/invert/index.js';
import { analyze, presets } from '../../../../src/index.js';
import { babble } from '../../../support/signals.js';

// These three need arguments, or take out of logMel what no config gives back.
const { huggingFace, browserFft, microFrontend, ...invertible } = presets;
const CONFIGS = [
  ...Object.entries(invertible).map(([name, preset]) => [
    name,
    name === 'nemo' ? preset({ normalize: null }) : preset(),
  ]),
  ['kaldi with energy', presets.kaldi({ use_energy: true, htk_compat: true, input_scale: 32768, snip_edges: false })],
  ['pythonSpeechFeatures with a taper', presets.pythonSpeechFeatures({ winfunc: 'hamming' })],
];

test.each(CONFIGS)('%s: the audio from each feature has nearly that feature', (_, config) => {
  const { sampleRate = 16000, mel: { exponent = 2 } = {} } = config;
  const featuresOf = (samples) => analyze(samples, sampleRate, { features: ['mel', 'logMel', 'mfcc'], config });
  const amplitudes = ({ mel }) => ({ ...mel, data: mel.data.map((band) => band ** (1 / exponent)) });
  const options = { config, sampleRate, length: sampleRate / 2 };
  const original = featuresOf(babble(sampleRate, options.length));

  for (const feature of ['mel', 'logMel']) {
    const again = featuresOf(melToAudio(original[feature], { ...options, feature }));
    expect(arse(amplitudes(again), amplitudes(original))).toBeLessThan(-15);
  }
  // Under a rectangular window the quiet bands are leakage from the loud ones, which changes with the phases.
  if (config.stft.window === 'rectangular') return;
  const { data } = featuresOf(mfccToAudio(original.mfcc, options)).mfcc;
  const size = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0));
  expect(size(data.map((value, at) => value - original.mfcc.data[at])) / size(original.mfcc.data)).toBeLessThan(0.2);
});

test("NeMo's default logMel is refused, for the statistics that it lost", () => {
  const config = presets.nemo();
  const { logMel } = analyze(babble(16000, 4000), 16000, { features: ['logMel'], config });
  expect(() => melToAudio(logMel, { config, feature: 'logMel' })).toThrow(
    expect.objectContaining({ code: 'not-invertible' }),
  );
});
