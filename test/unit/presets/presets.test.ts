import { join } from 'node:path';
import fc from 'fast-check';
import { build } from 'vite';
import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../../src/features/config.js';
import { analyze, MelstreamError, presets } from '../../../src/index.js';
import { createDice } from '../../reference/random-arguments.js';
import { REFERENCES } from '../../reference/references.js';
import { KERNELS } from '../../support/frames.js';
import { noise } from '../../support/signals.js';

const ALL = Object.entries(presets);

function refusalOf(call: () => unknown): string | undefined {
  try {
    call();
  } catch (error) {
    if (error instanceof MelstreamError && error.code === 'invalid-option') return error.message;
    throw error;
  }
}

it('has a reference for every preset', () => {
  expect(new Set(Object.values(REFERENCES).map(({ preset }) => preset))).toEqual(new Set(Object.values(presets)));
});

describe.each(ALL)('presets.%s', (_, preset) => {
  it('gives plain JSON', () => {
    expect(preset()).toStrictEqual(JSON.parse(JSON.stringify(preset())));
  });

  it('takes input_scale', () => {
    expect(preset({ input_scale: 1000 }).input.scale).toBe(1000);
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
  ['vocos', { padding: 'valid' }, "padding is 'valid'"],
])('presets.%s refuses %j under its own name', (name, args, words) => {
  expect(refusalOf(() => presets[name](args))).toContain(words);
});

// Otherwise the refusal would come later, and name an option that the user never wrote.
it.each(Object.entries(REFERENCES))('%s either refuses an odd argument or gives a usable config', (_, reference) => {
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
    expect(refusalOf(() => resolveConfig(config, 16000))).toBeUndefined();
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
  expect(included.map((id) => id.split('/').at(-1)).sort()).toEqual(['arguments.ts', 'librosa.ts']);
});
