// The references of transformers, SpeechBrain, Essentia, FunASR, TensorFlow.js and TensorFlow Lite Micro.
import { type Config, presets, readKaldiStatistics } from '../../src/index.js';
import { type Dice, framing } from './random-arguments.js';
import type { Reference } from './references.js';

const ramp = (length: number, from: number, step: number) => Array.from({ length }, (_, at) => from + at * step);

/** An extractor of transformers. Each set of arguments is a `preprocessor_config.json` without its type. */
function extractor(name: string, { usual, small, random }: Omit<Reference, 'preset'>): Record<string, Reference> {
  const typed = (keys: object): object => ({ feature_extractor_type: `${name}FeatureExtractor`, ...keys });
  const reference: Reference = {
    preset: presets.huggingFace,
    usual: usual.map(typed),
    small: small?.map(typed),
    random: (dice) => typed(random!(dice)),
  };
  return { [`huggingFace/${name}`]: reference };
}

const WESPEAKER = { sampling_rate: 16000, num_mel_bins: 80, min_num_frames: 9, fbank_centering_span: null };

const HUGGING_FACE = {
  ...extractor('Whisper', {
    usual: [{}, { chunk_length: 8, do_normalize: true }],
    small: [
      { feature_size: 16, chunk_length: 1, do_normalize: true },
      { feature_size: 16, padding: 'longest' },
    ],
    random: ({ pick, whole, flag, some }) => ({
      chunk_length: whole(1, 5),
      ...pick(some({ do_normalize: flag() }), { padding_side: 'left' }),
      ...some({ feature_size: pick(80, 128), n_fft: whole(256, 600), hop_length: whole(80, 300), padding: 'longest' }),
    }),
  }),
  ...extractor('VoxtralRealtime', {
    usual: [{}],
    small: [{ feature_size: 16 }],
    random: ({ pick, whole, real, some }) =>
      some({
        feature_size: whole(40, 128),
        n_fft: whole(256, 600),
        hop_length: whole(80, 300),
        global_log_mel_max: pick(null, real(0, 3)),
      }),
  }),
  ...extractor('AST', {
    usual: [{}],
    small: [{ num_mel_bins: 16, max_length: 24 }],
    random: ({ whole, real, flag, some }) =>
      some({
        num_mel_bins: whole(40, 128),
        max_length: whole(50, 600),
        do_normalize: flag(),
        mean: real(-8, 0),
        std: real(2, 6),
      }),
  }),
  ...extractor('Clap', {
    usual: [{}, { truncation: 'rand_trunc', frequency_min: 50 }],
    small: [
      { feature_size: 4, max_length_s: 1 },
      { feature_size: 8, max_length_s: 1, truncation: 'rand_trunc', padding: 'repeat' },
    ],
    random: (dice) => {
      const { pick, whole, some } = dice;
      const { rate, fft, hop, bands, low, high } = framing(dice);
      return {
        ...{ sampling_rate: rate, max_length_s: whole(1, 4), frequency_max: high },
        ...some({ feature_size: bands, fft_window_size: fft, hop_length: hop, frequency_min: low }),
        ...some({ truncation: pick('fusion', 'rand_trunc'), padding: pick('repeatpad', 'repeat', 'pad') }),
      };
    },
  }),
  ...extractor('SeamlessM4T', {
    usual: [{}],
    small: [{ num_mel_bins: 16, feature_size: 16, padding_value: 1 }],
    random: ({ pick, whole, flag, some }) => {
      const bands = whole(40, 80);
      const padding = some({ padding_value: 1, padding_side: pick('left', 'right') });
      return {
        num_mel_bins: bands,
        feature_size: bands,
        ...padding,
        ...some({ stride: whole(1, 4), do_normalize_per_mel_bins: flag() }),
      };
    },
  }),
  ...extractor('Speech2Text', {
    usual: [{}],
    small: [{ num_mel_bins: 16, feature_size: 16 }],
    random: ({ whole, flag, some }) => {
      const bands = whole(40, 80);
      return {
        num_mel_bins: bands,
        feature_size: bands,
        ...some({ do_ceptral_normalize: flag(), normalize_vars: flag() }),
      };
    },
  }),
  ...extractor('Parakeet', {
    usual: [{}],
    small: [{ feature_size: 16 }],
    random: (dice) => {
      const { rate, fft, window, hop, bands } = framing(dice);
      const others = { sampling_rate: rate, hop_length: hop, feature_size: bands, preemphasis: dice.pick(null, 0.9) };
      return { n_fft: fft, win_length: window, ...dice.some(others) };
    },
  }),
  ...extractor('Phi4Multimodal', {
    usual: [{}],
    small: [{ feature_size: 16 }],
    random: (dice) => {
      const { rate, fft, window, hop, bands, low, high } = framing(dice);
      const others = { hop_length: hop, feature_size: bands, preemphasis: dice.real(0, 1), mel_min_frequency: low };
      return { sampling_rate: rate, n_fft: fft, win_length: window, mel_max_frequency: high, ...dice.some(others) };
    },
  }),
  ...extractor('Gemma3nAudio', {
    usual: [{}],
    small: [{ feature_size: 16 }, { feature_size: 8, preemphasis_htk_flavor: false, per_bin_mean: ramp(8, -5, 1) }],
    random: (dice) => {
      const { pick, whole, real, flag, some } = dice;
      const { rate, bands, low, high } = framing(dice);
      return {
        ...{ sampling_rate: rate, feature_size: bands, max_frequency: high },
        ...some({ frame_length_ms: whole(20, 40), hop_length_ms: pick(10, 12.5), min_frequency: low }),
        ...some({ preemphasis: pick(0, real(0.5, 1)), preemphasis_htk_flavor: flag(), fft_overdrive: flag() }),
        ...some({ input_scale_factor: 32768, mel_floor: 1e-3, padding_side: 'left' }),
        ...some({ per_bin_mean: ramp(bands, -5, 0.1), per_bin_stddev: ramp(bands, 2, 0.05) }),
      };
    },
  }),
  ...extractor('GraniteSpeech', {
    usual: [{}],
    small: [{ n_mels: 16 }],
    random: (dice) => {
      const { rate, fft, window, hop, bands } = framing(dice);
      return { n_fft: fft, win_length: window, ...dice.some({ sampling_rate: rate, hop_length: hop, n_mels: bands }) };
    },
  }),
  ...extractor('SpeechT5', {
    usual: [{}],
    small: [{ num_mel_bins: 16 }],
    random: (dice) => {
      const { pick, whole, some } = dice;
      const { rate, bands, low, high } = framing(dice);
      return {
        ...{ sampling_rate: rate, fmax: high },
        ...some({ num_mel_bins: bands, win_length: whole(20, 64), hop_length: whole(5, 20), fmin: low }),
        ...some({ win_function: pick('hann_window', 'hamming', 'povey', 'boxcar'), mel_floor: 1e-5 }),
      };
    },
  }),
  ...extractor('UnivNet', {
    usual: [{}],
    small: [{ num_mel_bins: 16, do_normalize: true }],
    random: (dice) => {
      const { pick, whole, flag, some } = dice;
      const { rate, fft, hop, bands, low, high } = framing(dice);
      return {
        ...{ filter_length: fft, win_length: fft, hop_length: Math.min(hop, fft), sampling_rate: rate },
        ...some({ num_mel_bins: bands, fmin: low, fmax: pick(high, null), win_function: 'hamming_window' }),
        ...some({ do_normalize: flag(), compression_factor: 3, compression_clip_val: 1e-4, max_length_s: whole(1, 3) }),
      };
    },
  }),
  ...extractor('WeSpeaker', {
    usual: [WESPEAKER],
    small: [{ ...WESPEAKER, num_mel_bins: 16 }],
    random: ({ whole }) => ({ ...WESPEAKER, num_mel_bins: whole(23, 80), min_num_frames: whole(1, 9) }),
  }),
};

function speechBrain(dice: Dice): object {
  const { pick, whole, flag, some } = dice;
  const { rate, fft, window, hop, bands, low, high } = framing(dice);
  const milliseconds = (samples: number): number => Math.floor((10000 * samples) / rate) / 10;
  return {
    ...{ sample_rate: rate, n_fft: fft, win_length: milliseconds(window) },
    ...pick({}, { class: 'MFCC' }, { n_mfcc: whole(1, 23) }),
    ...some({ hop_length: milliseconds(hop), n_mels: bands, f_min: low, f_max: pick(high, null) }),
    ...some({ filter_shape: pick('triangular', 'gaussian'), deltas: flag(), context: flag() }),
    ...some({ left_frames: whole(0, 6), right_frames: whole(0, 6) }),
  };
}

function microFrontend({ pick, whole, real, flag, some }: Dice): object {
  const rate = pick(8000, 16000, 16000, 22050);
  return {
    ...{ sample_rate: rate, upper_band_limit: whole(rate >> 2, (rate >> 1) - 200) },
    ...some({ window_size: whole(20, 60), window_step: whole(5, 20), num_channels: whole(10, 40) }),
    ...some({ lower_band_limit: whole(20, 300), even_smoothing: real(0.01, 0.1), odd_smoothing: real(0.01, 0.1) }),
    ...some({ min_signal_remaining: pick(1, real(0, 0.5)), enable_pcan: flag(), out_scale: 1 }),
    ...some({ pcan_strength: real(0.7, 1), pcan_offset: whole(20, 200) }),
  };
}

/** A hop under 128 samples is less than a block, so a node cannot be read that often. */
function browserFft({ pick, whole, some }: Dice): object {
  const fftSize = pick(256, 512, 1024, 2048);
  return { fftSize, ...some({ sampleRateHz: pick(16000, 48000), columnTruncateLength: whole(1, fftSize) }) };
}

/** FunASR has no preset. This is the manual's recipe for it. */
function funAsr({ cmvn, n_mels, lfr_m, lfr_n }): Config {
  const stack = { rows: lfr_m, stride: lfr_n, before: (lfr_m - 1) >> 1, edges: 'repeat' } as const;
  return {
    ...presets.kaldi({ num_mel_bins: n_mels, window_type: 'hamming', input_scale: 32768 }),
    modelInput: { stack, normalize: readKaldiStatistics(cmvn) },
  };
}

function funAsrArguments(n_mels: number, lfr_m: number, lfr_n: number): object {
  const width = n_mels * lfr_m;
  const layer = (name: string, values: number[]): string =>
    `<${name}> ${width} ${width}\n<LearnRateCoef> 0 [ ${values.join(' ')} ]\n`;
  const layers = layer('AddShift', ramp(width, -8, -1 / 64)) + layer('Rescale', ramp(width, 1 / 8, 1 / 4096));
  return { n_mels, lfr_m, lfr_n, cmvn: `<Nnet>\n<Splice> ${width} ${width}\n[ 0 ]\n${layers}</Nnet>\n` };
}

export const TOOLKIT_REFERENCES: Record<string, Reference> = {
  ...HUGGING_FACE,
  speechBrain: {
    preset: presets.speechBrain,
    usual: [{ n_mels: 80 }, { class: 'MFCC', context: false }, { filter_shape: 'rectangular', f_min: 50 }],
    small: [{ n_mels: 16 }, { n_mfcc: 4, filter_shape: 'gaussian', left_frames: 1, right_frames: 2 }],
    random: speechBrain,
  },
  essentia: {
    preset: presets.essentia,
    usual: [{}, { algorithm: 'TensorflowInputVGGish' }, { algorithm: 'TensorflowInputTempoCNN' }],
  },
  'pymicro-features': { preset: presets.microFrontend, usual: [{}] },
  'micro-frontend-op': {
    preset: presets.microFrontend,
    usual: [{ window_step: 20, out_scale: 1 }],
    rare: [{ window_size: 16, num_channels: 16, enable_pcan: false }],
    random: microFrontend,
  },
  AnalyserNode: {
    // The node's own frames, before speech-commands standardises them.
    preset: (args) => ({ ...presets.browserFft(args), wholeClip: undefined }),
    usual: [{}],
    small: [{ fftSize: 256, columnTruncateLength: 64 }],
    random: browserFft,
  },
  'speech-commands': { preset: presets.browserFft, usual: [{}], small: [{ numFramesPerSpectrogram: 5 }] },
  funasr: {
    preset: funAsr,
    usual: [funAsrArguments(80, 7, 6)],
    small: [funAsrArguments(8, 7, 6)],
    random: ({ whole }) => funAsrArguments(whole(23, 80), whole(5, 8), whole(1, 5)),
  },
};
