import { beforeEach, expect, it, type MockInstance, vi } from 'vitest';
import { noise } from '../../support/signals.js';

let library: typeof import('../../../src/index.js');
let warn: MockInstance;

// A warning is given once for the life of the module, so each test loads its own.
beforeEach(async () => {
  vi.resetModules();
  library = await import('../../../src/index.js');
  warn = vi
    .spyOn(console, 'warn')
    .mockReset()
    .mockImplementation(() => {});
});

const warnings = (): string[] => warn.mock.calls.map(([message]) => message);
const analyzeWith = (config, feature) =>
  library.analyze(noise(4000), config.sampleRate, { features: [feature], config });

/** A call that may mean another; words of its warning; and the calls that say which is meant. */
const AMBIGUOUS = [
  ['librosa', { power: 1 }, 'logMel', 'amplitude_to_db', [{ to_db: 'power_to_db' }, { to_db: 'amplitude_to_db' }]],
  ['librosa', { norm: null }, 'mfcc', 'mel_norm', [{ mel_norm: 'slaney' }, { norm: undefined, mel_norm: null }]],
  ['librosa', { n_fft: 1024 }, 'mel', 'hop_length', [{ hop_length: 512 }, { hop_length: null }]],
  ['librosa', { sr: 16000 }, 'pcen', '22050 and 512', [{ pcen: { sr: 22050, hop_length: 512 } }, { pcen: { b: 0.1 } }]],
  ['torchaudio', { norm: null }, 'mfcc', 'melkwargs', [{ melkwargs: {} }]],
];

it.each(AMBIGUOUS)(
  'presets.%s(%j) warns once for %s, unless told what is meant',
  (name, args, feature, words, told) => {
    for (const more of told) analyzeWith(library.presets[name]({ ...args, ...more }), feature);
    expect(warnings()).toEqual([]);
    for (const scale of [1, 2]) analyzeWith(library.presets[name]({ ...args, input_scale: scale }), feature);
    expect(warnings()).toEqual([expect.stringContaining(words)]);
  },
);

it('says nothing of a feature that is not asked for, or of any preset with its defaults', () => {
  const { huggingFace, ...presets } = library.presets;
  analyzeWith(presets.librosa({ sr: 16000, power: 1, norm: null }), 'mel');
  analyzeWith({ ...presets.librosa({ power: 1 }), compression: { type: 'ln' } }, 'logMel');
  for (const preset of Object.values(presets)) for (const feature of ['logMel', 'mfcc']) analyzeWith(preset(), feature);
  expect(warnings()).toEqual([]);
});

it.each([
  ['librosa', 'logMel', 'logMelRange: 80'],
  ['whisper', 'logMel', 'logMelRange: 2'],
  ['torchaudio', 'mfcc', 'mfccRange: 80'],
])('warns when a new wholeClip drops the floor of presets.%s from %s', (name, feature, words) => {
  const preset = library.presets[name]();
  const meant = [
    {},
    undefined,
    { ...preset.wholeClip, normalize: 'all' },
    { [`${feature}Range`]: undefined, normalize: 'columns' },
  ];
  for (const wholeClip of meant) analyzeWith({ ...preset, wholeClip }, feature);
  expect(warnings()).toEqual([]);
  analyzeWith({ ...preset, wholeClip: { normalize: 'all' } }, feature);
  expect(warnings()).toEqual([expect.stringContaining(words)]);
});

it('warns that the maximum cancels a bias', () => {
  analyzeWith({ ...library.presets.librosa({ ref: 'max' }), compression: { bias: 40 } }, 'logMel');
  expect(warnings()).toEqual([expect.stringContaining('cancels compression.bias')]);
});

it.each([
  ['librosa', { ref: 'max' }, 'wholeClip.relativeToMax'],
  ['nemo', {}, 'wholeClip.normalize'],
  ['kaldi', { subtract_mean: true }, 'wholeClip.normalize'],
])('warns that single frames of presets.%s(%j) leave out %s', (name, args, words) => {
  const config = library.presets[name](args);
  const push = (feature) =>
    library.createExtractor({ inputRate: 16000, features: [feature], config }).push(noise(9), () => {});
  analyzeWith(config, 'logMel');
  push('mel');
  expect(warnings()).toEqual([]);
  push('logMel');
  expect(warnings()).toEqual([expect.stringContaining(words)]);
});

it('warns that only modelInput normalises the samples', () => {
  const json = { feature_extractor_type: 'WhisperFeatureExtractor', chunk_length: 1 };
  const config = library.presets.huggingFace(json, { do_normalize: true });
  library.modelInput(noise(4000), 16000, { config });
  expect(warnings()).toEqual([]);
  analyzeWith(config, 'logMel');
  expect(warnings()).toEqual([expect.stringContaining('Only modelInput')]);
});
