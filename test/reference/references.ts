import { type Config, presets } from '../../src/index.js';
import * as draw from './random-arguments.js';
import { TOOLKIT_REFERENCES } from './toolkit-references.js';

export interface Reference {
  preset(args: never): Config;
  /** The defaults, and the arguments of well-known models. These run on every recording. */
  usual: object[];
  /** More arguments, which reach the rarer options. With `usual`, they make the golden vectors. */
  rare?: object[];
  /** In place of `usual` for the golden vectors, where those would be large. */
  small?: object[];
  random?(dice: draw.Dice): object;
}

export function goldenArguments({ usual, small = usual, rare = [] }: Reference): object[] {
  return [...small, ...rare];
}

const SPEECH = { sr: 16000, n_fft: 512, win_length: 400, hop_length: 160, n_mels: 40 };
/** A model's `preprocessor` section, with every key that such sections have. */
const CONFORMER = {
  _target_: 'nemo.collections.asr.modules.AudioToMelSpectrogramPreprocessor',
  ...{ sample_rate: 16000, normalize: 'per_feature', window_size: 0.025, window_stride: 0.01, window: 'hann' },
  ...{ features: 80, n_fft: 512, log: true, frame_splicing: 1, dither: 1e-5, pad_to: 0, pad_value: 0 },
  ...{ stft_conv: false, nb_augmentation_prob: 0 },
};
/** The same of a speech synthesiser, with fewer bands. */
const FAST_PITCH = {
  _target_: CONFORMER._target_,
  ...{ sample_rate: 22050, n_fft: 512, n_window_size: 512, window_size: false, n_window_stride: 128 },
  ...{ window_stride: false, features: 16, lowfreq: 0, highfreq: null, normalize: null, preemph: null, pad_to: 1 },
  ...{ log_zero_guard_type: 'add', log_zero_guard_value: 1e-5, mag_power: 1, dither: 0 },
};
const FILTERBANK_FEATURES = 'nemo.collections.asr.parts.preprocessing.features.FilterbankFeatures';
const ramp = (length: number, from: number, step: number) => Array.from({ length }, (_, at) => from + at * step);

/** Each reference, by the name of its oracle. */
export const REFERENCES: Record<string, Reference> = {
  librosa: {
    preset: presets.librosa,
    usual: [{}, { ...SPEECH, power: 1, pcen: { scale: 2 ** 31 } }, { ...SPEECH, n_mfcc: 13, top_db: null }],
    rare: [
      { ...SPEECH, n_mels: 16, center: false, htk: true, norm: null, ref: 'max', top_db: 40, delta: { width: 5 } },
      { ...SPEECH, n_mels: 16, window: 'hamming', pad_mode: 'reflect', mel_norm: 1, norm: null, n_mfcc: 8, lifter: 22 },
      { ...SPEECH, n_mels: 16, fmax: 11025, ref: 3, amin: 1e-5, top_db: null, pcen: { max_size: 4, hop_length: 512 } },
      { ...SPEECH, n_mels: 8, window: 'blackmanharris', power: 1, to_db: 'amplitude_to_db', ref: 3 },
    ],
    random: draw.librosa,
  },
  torchaudio: {
    preset: presets.torchaudio,
    usual: [
      {},
      { n_mfcc: 64, log_mels: true, melkwargs: { n_fft: 512, win_length: 400, hop_length: 160, n_mels: 64 } },
    ],
    rare: [
      { n_fft: 401, n_mels: 16, n_mfcc: 8, pad: 50, normalized: true, power: 1, stype: 'magnitude', top_db: 40 },
      { n_mfcc: 8, norm: null, melkwargs: { n_mels: 16, norm: 'slaney', mel_scale: 'slaney', pad_mode: 'replicate' } },
    ],
    random: draw.torchaudio,
  },
  kaldi: {
    preset: presets.kaldi,
    usual: [{}, { num_mel_bins: 80, input_scale: 32768 }],
    rare: [
      { snip_edges: false, use_energy: true, energy_floor: 0, vtln_warp: 1.1, high_freq: -400, subtract_mean: true },
      { htk_compat: true, window_type: 'blackman', blackman_coeff: 0.45, round_to_power_of_two: false },
      { htk_compat: true, use_energy: true, raw_energy: false, input_scale: 32768, delta: { win_length: 3 } },
    ],
    random: draw.kaldi,
  },
  'kaldi-native-fbank': {
    preset: presets.kaldi,
    usual: [{}, { num_mel_bins: 80, snip_edges: false, high_freq: -400 }],
  },
  'kaldi-programs': {
    preset: presets.kaldi,
    usual: [
      { defaults: 'kaldi' },
      { defaults: 'kaldi', use_energy: false, num_mel_bins: 40, num_ceps: 40, high_freq: -400 },
    ],
    small: [{ defaults: 'kaldi' }],
    random: draw.kaldiPrograms,
  },
  'tf.signal': {
    preset: presets.tensorflow,
    usual: [
      {},
      {
        sample_rate: 16000,
        frame_length: 1024,
        frame_step: 256,
        num_mel_bins: 80,
        upper_edge_hertz: 7600,
        num_mfccs: 13,
      },
    ],
    rare: [
      { frame_length: 200, frame_step: 100, fft_length: 128 },
      { frame_length: 255, frame_step: 200, pad_end: true, window_fn: 'hamming_window', power: 2 },
    ],
    random: draw.tfSignal,
  },
  'tf-mfcc-op': {
    preset: presets.tensorflow,
    usual: [{ window_size: 480, stride: 160, magnitude_squared: true, dct_coefficient_count: 40 }],
    rare: [{ window_size: 401, stride: 320 }],
    random: draw.tfMfccOp,
  },
  pythonSpeechFeatures: {
    preset: presets.pythonSpeechFeatures,
    usual: [{}, { input_scale: 32768, winfunc: 'hamming' }],
    rare: [
      { samplerate: 22050, nfft: null, nfilt: 13, winfunc: 'bartlett', input_scale: 1e-6 },
      { samplerate: 22050, winfunc: 'hanning', appendEnergy: false, lowfreq: 100, delta: { N: 1 } },
    ],
    random: draw.pythonSpeechFeatures,
  },
  whisper: { preset: presets.whisper, usual: [{}, { n_mels: 128 }] },
  'whisper-input': { preset: presets.whisper, usual: [{}] },
  nemo: {
    preset: presets.nemo,
    usual: [{}, { window_size: 0.025, n_fft: 512, features: 80, normalize: 'NA' }],
    rare: [
      { features: 16, normalize: 'all_features', exact_pad: true, preemph: null, log_zero_guard_type: 'clamp' },
      { features: 16, normalize: { fixed_mean: ramp(16, -5, -0.5), fixed_std: ramp(16, 2, 0.25) } },
      FAST_PITCH,
      { _target_: FILTERBANK_FEATURES, sample_rate: 22050, nfilt: 16, use_grads: true, max_duration: 20 },
    ],
    random: draw.nemo,
  },
  'nemo-2.4': {
    preset: presets.nemo,
    usual: [{ ...CONFORMER, version: '2.4' }],
    small: [{ ...CONFORMER, version: '2.4', features: 16, normalize: 'None', log_zero_guard_value: 'tiny' }],
    random: (dice) => ({ ...draw.nemo(dice), version: '2.4' }),
  },
  'nemo-input': {
    preset: presets.nemo,
    usual: [CONFORMER, { version: '2.4', pad_to: 8, pad_value: -1 }],
    small: [{ features: 16 }, { features: 16, version: '2.4', pad_to: 8, pad_value: -1 }],
  },
  yamnet: { preset: presets.yamnet, usual: [{}] },
  vggish: { preset: presets.vggish, usual: [{}] },
  openWakeWord: { preset: presets.openWakeWord, usual: [{}] },
  hifiGan: { preset: presets.hifiGan, usual: [{}], random: draw.hifiGan },
  bigVgan: {
    preset: presets.bigVgan,
    usual: [{}, { sampling_rate: 44100, n_fft: 2048, win_size: 2048, hop_size: 512, num_mels: 128 }],
    random: draw.hifiGan,
  },
  vocos: { preset: presets.vocos, usual: [{}, { padding: 'same' }], random: draw.vocos },
  ...TOOLKIT_REFERENCES,
};
