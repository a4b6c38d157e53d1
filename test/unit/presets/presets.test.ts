import { join } from 'node:path';
import fc from 'fast-check';
import { build } from 'vite';
import { describe, expect, it } from 'vitest';
import { checkSteps } from '../../../src/clip/model-input/check.js';
import { resolveConfig } from '../../../src/features/config.js';
import { analyze, MelstreamError, presets } from '../../../src/index.js';
import { createDice } from '../../reference/random-arguments.js';
import { REFERENCES } from '../../reference/references.js';
import { KERNELS } from '../../support/frames.js';
import { noise } from '../../support/signals.js';

const WHISPER = { feature_extractor_type: 'WhisperFeatureExtractor' };
const { huggingFace, ...withDefaults } = presets;
const ALL = Object.entries(withDefaults);

function refusalOf(call: () => unknown): string | undefined {
  try {
    call();
  } catch (error) {
    if (error instanceof MelstreamError && error.code === 'invalid-option') return error.message;
    throw error;
  }
}

it('has a reference for every preset', () => {
  expect(Object.values(REFERENCES).map(({ preset }) => preset)).toEqual(expect.arrayContaining(Object.values(presets)));
});

describe.each(ALL)('presets.%s', (_, preset) => {
  it('gives plain JSON', () => {
    expect(preset()).toStrictEqual(JSON.parse(JSON.stringify(preset())));
  });

  it('takes input_scale', () => {
    expect(preset({ input_scale: 1000 }).input.scale).toBe(1000);
  });

  it("takes each library's word for its resampler", () => {
    expect(preset().resampler).toBeUndefined();
    expect(preset({ res_type: 'soxr_hq' })).toEqual({ ...preset(), resampler: 'soxrHq' });
    expect(preset({ resampling_method: 'sinc_interp_hann' })).toEqual({ ...preset(), resampler: 'torchaudio' });
  });

  it('refuses an unknown argument, and anything but an object', () => {
    expect(refusalOf(() => preset({ input_scal: 1 }))).toBe('input_scal is not an option. Did you mean input_scale?');
    for (const args of [null, 16000, 'sr', []]) expect(refusalOf(() => preset(args))).toMatch(/Use an object/);
  });

  it.each(KERNELS)('stays finite on silence and on clips that its reference refuses, on the %s kernel', (kernel) => {
    const config = preset();
    for (const samples of [new Float32Array(3000), noise(0), noise(1), noise(150)]) {
      const { logMel, mfcc } = analyze(samples, config.sampleRate, { features: ['logMel', 'mfcc'], config, kernel });
      expect([...logMel.data, ...mfcc.data].every(Number.isFinite)).toBe(true);
    }
  });
});

it('pays for a double-precision FFT only where a float64 reference leaves deep bands with no floor', () => {
  const single = [presets.librosa({ n_mfcc: 13 }), presets.librosa({ pcen: {} }), presets.pythonSpeechFeatures()];
  const double = [
    presets.librosa({ n_mfcc: 13, top_db: null }),
    presets.librosa({ power: 1 }),
    presets.librosa({ pcen: { scale: 2 ** 31 } }),
    presets.pythonSpeechFeatures({ winfunc: 'hanning' }),
    presets.tensorflow({ window_size: 480, stride: 160 }),
  ];
  for (const { stft } of single) expect(stft.precision).toBeUndefined();
  for (const { stft } of double) expect(stft.precision).toBe('double');
});

it.each(KERNELS)("floors python_speech_features' energy only where it is zero, on the %s kernel", (kernel) => {
  const config = presets.pythonSpeechFeatures({ preemph: 0 });
  const energyOf = (impulse) => {
    return analyze(Float32Array.of(impulse), 16000, { features: ['mfcc'], config, kernel }).mfcc.data[0];
  };
  // An impulse has the same power in each of the 257 bins, and the reference divides that by 512.
  expect(energyOf(1e-10)).toBeCloseTo(Math.log((257 * 1e-20) / 512), 3);
  expect(energyOf(0)).toBeCloseTo(Math.log(Number.EPSILON), 3);
});

it('keeps no tie to the arrays that it was given', () => {
  const window = Array(16).fill(1);
  const config = presets.librosa({ n_fft: 16, window });
  window[0] = 0;
  expect(config.stft.window[0]).toBe(1);
});

it.each([
  ['librosa', { n_fft: 512, win_length: 600 }, 'win_length (600) exceeds n_fft (512)'],
  ['librosa', { pad_mode: 'wrap' }, "pad_mode is 'wrap'"],
  ['librosa', { window: [1, 1] }, 'window has 2 weights. Give 2048'],
  ['librosa', { dct_type: 3 }, 'dct_type is 3'],
  ['librosa', { n_mfcc: 13, norm: null }, 'norm could mean'],
  ['librosa', { mel_norm: 1, norm: 'slaney' }, 'norm could mean'],
  ['librosa', { fmin: 12000 }, 'fmin (12000) is not below fmax (11025)'],
  ['librosa', { pcen: { time_constnt: 1 } }, 'pcen.time_constnt is not an option. Did you mean time_constant?'],
  ['torchaudio', { n_mfcc: 13, norm: null }, 'norm could mean'],
  ['torchaudio', { n_mels: 20, n_mfcc: 40 }, 'n_mfcc (40) exceeds n_mels (20)'],
  ['torchaudio', { n_fft: 512, melkwargs: {} }, 'n_fft stands beside melkwargs'],
  ['torchaudio', { melkwargs: { pad_mode: 'circular' } }, "melkwargs.pad_mode is 'circular'"],
  ['torchaudio', { log_mels: true, top_db: 80 }, 'top_db has no effect'],
  ['kaldi', { dither: 1 }, 'dither is 1. Use 0'],
  ['kaldi', { use_log_fbank: false }, "the feature 'mel'"],
  ['kaldi', { frame_length: 0.025 }, 'frame_length, in samples, is 0'],
  ['kaldi', { high_freq: 9000 }, 'high_freq (9000) exceeds'],
  ['kaldi', { vtln_warp: 1.1, vtln_low: 10 }, 'is not below vtln_low'],
  ['whisper', { n_mels: 64 }, 'n_mels is 64'],
  ['whisper', { padding: 480000 }, 'append the zeros'],
  ['tensorflow', { window_size: 480 }, 'stride is undefined'],
  ['tensorflow', { window_size: 480, stride: 160, num_mel_bins: 40 }, 'num_mel_bins is not an option'],
  ['tensorflow', { frame_length: 400, num_spectrogram_bins: 201 }, 'fft_length 512 gives 257'],
  ['tensorflow', { upper_edge_hertz: 7600 }, 'upper_edge_hertz (7600) exceeds'],
  ['nemo', { exact_pad: true }, 'exact_pad with preemph'],
  ['nemo', { window_size: 0.025, n_window_size: 400 }, 'window_size and n_window_size'],
  ['nemo', { normalize: { fixed_mean: [0], fixed_std: [1] } }, 'normalize.fixed_mean has 1 values. Give 64'],
  ['nemo', { frame_splicing: 3 }, 'frame_splicing is 3'],
  ['pythonSpeechFeatures', { highfreq: 9000 }, 'highfreq (9000) exceeds'],
  ['hifiGan', { center: true }, 'center is true'],
  ['librosa', { res_type: 'kaiser_best' }, "res_type is 'kaiser_best'"],
  ['torchaudio', { melkwargs: {}, res_type: 'soxr_hq', resampling_method: 'sinc_interp_hann' }, 'two resamplers'],
  ['kaldi', { channel: 1 }, "your call's own channel option"],
  ['nemo', { _target_: 'nemo.collections.asr.modules.AudioToMFCCPreprocessor' }, 'take presets.torchaudio'],
  ['nemo', { stft_conv: true }, 'stft_conv is true'],
  ['nemo', { version: 2.4 }, 'a version in quotes'],
  ['speechBrain', { requires_grad: true }, 'mel.weights'],
  ['speechBrain', { filter_shape: 'rectangular', f_min: 80 }, 'its edge on the bin at 80 Hz'],
  ['speechBrain', { win_length: 32 }, 'win_length, in samples, (512) exceeds n_fft (400)'],
  ['speechBrain', { class: 'Fbank', n_mfcc: 13 }, 'n_mfcc has no effect'],
  ['essentia', { algorithm: 'MFCC' }, "algorithm is 'MFCC'"],
  ['browserFft', { fftSize: 128 }, 'columnTruncateLength (232) exceeds fftSize (128)'],
  ['microFrontend', { sample_rate: 8000 }, 'upper_band_limit (7500) is not below'],
  ['huggingFace', undefined, 'Use an object'],
  ['huggingFace', {}, 'feature_extractor_type is undefined'],
  ['huggingFace', { feature_extractor_type: 'Wav2Vec2FeatureExtractor' }, "is 'Wav2Vec2FeatureExtractor'"],
  ['huggingFace', { feature_extractor_type: 'constructor' }, "is 'constructor'"],
  ['huggingFace', { ...WHISPER, dither: 1e-4 }, 'dither is 0.0001'],
  ['huggingFace', { ...WHISPER, padding_value: 1 }, 'padding_value is 1'],
  ['huggingFace', { ...WHISPER, feature_size: '80' }, "feature_size is '80'"],
  ['huggingFace', { feature_extractor_type: 'UnivNetFeatureExtractor', center: true }, 'center is true'],
  ['huggingFace', { feature_extractor_type: 'Speech2TextFeatureExtractor', normalize_means: false }, 'normalize_means'],
  [
    'huggingFace',
    { feature_extractor_type: 'WeSpeakerFeatureExtractor', fbank_centering_span: 3 },
    'centering_span is 3',
  ],
  ['vocos', { padding: 'valid' }, "padding is 'valid'"],
])('presets.%s refuses %j under its own name', (name, args, words) => {
  expect(refusalOf(() => presets[name](args))).toContain(words);
});

it("takes a model's own config as it stands", () => {
  const saved = { n_samples: 480000, nb_max_frames: 3000, processor_class: 'WhisperProcessor', mel_filters: [[0]] };
  expect(huggingFace({ ...WHISPER, ...saved })).toEqual(huggingFace(WHISPER));
  const network = { resblock: '1', upsample_rates: [8, 8, 2, 2], fmax_for_loss: null, dist_config: { world_size: 1 } };
  expect(presets.hifiGan({ ...network, num_mels: 64 })).toEqual(presets.hifiGan({ num_mels: 64 }));
  expect(refusalOf(() => presets.hifiGan({ ...network, num_mels: 0 }))).toContain('num_mels is 0');
  expect(presets.librosa({ window: 'hanning' })).toEqual(presets.librosa({ window: 'hann' }));
});

it("finds the extractor's keys in a processor's file", () => {
  const extractor = { ...WHISPER, feature_size: 128 };
  const images = { image_processor_type: 'Qwen2VLImageProcessor', do_normalize: true };
  for (const file of [{ feature_extractor: extractor }, { audio_processor: extractor }, { ...extractor, ...images }]) {
    expect(huggingFace({ ...file, res_type: 'soxr_hq' })).toEqual({ ...huggingFace(extractor), resampler: 'soxrHq' });
  }
});

it.each([
  ['1.23.0', 'reflect'],
  ['2.4.1', 'reflect'],
  ['2.5', undefined],
  ['2.10', undefined],
  ['3.0.0', undefined],
])('NeMo %s pads with the mode %s', (version, mode) => {
  expect(presets.nemo({ version }).padding.mode).toBe(mode);
});

// Otherwise the refusal would come later, and name an option that the user never wrote.
const PRESET_REFERENCES = Object.entries(REFERENCES).filter(([, { preset }]) =>
  Object.values(presets).includes(preset),
);
it.each(PRESET_REFERENCES)('%s either refuses an odd argument or gives a usable config', (_, reference) => {
  const dice = createDice(1);
  const drawn = reference.random ? Array.from({ length: 20 }, () => reference.random(dice)) : [];
  const sets = [...reference.usual, ...drawn];
  const names = ['input_scale', ...sets.flatMap(Object.keys)];
  const odd = fc.constantFrom(
    null,
    undefined,
    true,
    '',
    Number.NaN,
    -1,
    0,
    1e-9,
    0.5,
    1,
    2,
    17,
    4000,
    32768,
    1e6,
    1e12,
    [],
    {},
  );
  const property = fc.property(fc.constantFrom(...sets), fc.constantFrom(...names), odd, (args, name, value) => {
    const config = {};
    if (refusalOf(() => Object.assign(config, reference.preset({ ...args, [name]: value })))) return;
    expect(refusalOf(() => checkSteps(config.modelInput ?? {}, 'modelInput'))).toBeUndefined();
    expect(refusalOf(() => resolveConfig({ ...config, modelInput: undefined }, 16000))).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('bundles one preset without the others', async () => {
  const index = join(import.meta.dirname, '../../../src/presets/index.ts');
  const app = `import * as presets from ${JSON.stringify(index)}; console.log(presets.librosa());`;
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [
      { name: 'app', resolveId: (id) => (id === 'app' ? id : null), load: (id) => (id === 'app' ? app : null) },
    ],
    build: { write: false, rolldownOptions: { input: 'app' } },
  });
  const included = output[0].moduleIds.filter((id) => id.includes('/src/presets/') && !id.endsWith('index.ts'));
  expect(included.map((id) => id.split('/').at(-1)).sort()).toEqual(['arguments.ts', 'librosa-cqt.ts', 'librosa.ts']);
});
