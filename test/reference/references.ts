import { type Config, type FeatureMatrix, presets } from '../../src/index.js';
import * as draw from './random-arguments.js';

export interface Reference {
  preset(args: never): Config;
  /** The defaults, and the arguments of well-known models. These run on every recording. */
  usual: object[];
  /** More arguments, which reach the rarer options. With `usual`, they make the golden vectors. */
  rare?: object[];
  random?(dice: draw.Dice): object;
  /** Whether the reference's result holds something that no config can give. */
  isKnownToDiffer?(matrices: Record<string, FeatureMatrix>): boolean;
}

const SPEECH = { sr: 16000, n_fft: 512, win_length: 400, hop_length: 160, n_mels: 40 };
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
    rare: [{ frame_length: 255, frame_step: 200, pad_end: true, window_fn: 'hamming_window', power: 2 }],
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
    rare: [{ samplerate: 22050, winfunc: 'hanning', appendEnergy: false, lowfreq: 100, delta: { N: 1 } }],
    random: draw.pythonSpeechFeatures,
    // The reference floors only exact zeros, so a band may lie under its floor.
    isKnownToDiffer: ({ logMel }) => logMel!.data.some((value) => value < Math.fround(Math.log(Number.EPSILON))),
  },
  whisper: { preset: presets.whisper, usual: [{}, { n_mels: 128 }] },
  nemo: {
    preset: presets.nemo,
    usual: [{}, { window_size: 0.025, n_fft: 512, features: 80, normalize: 'NA' }],
    rare: [
      { features: 16, normalize: 'all_features', exact_pad: true, preemph: null, log_zero_guard_type: 'clamp' },
      { features: 16, normalize: { fixed_mean: ramp(16, -5, -0.5), fixed_std: ramp(16, 2, 0.25) } },
    ],
    random: draw.nemo,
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
};
