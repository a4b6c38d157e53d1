import type { Config } from '../../features/index.js';
import type { CommonArguments } from '../arguments.js';

/**
 * A parsed `preprocessor_config.json` or `processor_config.json`. Its keys have the meanings, units and defaults of the
 * class that it names; as in transformers, those that the class does not read are passed over.
 */
export interface HuggingFaceConfig extends CommonArguments {
  /** The class, such as 'WhisperFeatureExtractor'. */
  feature_extractor_type?: string;
  /** Any other key of the file. */
  [key: string]: unknown;
}

/**
 * The arguments with which training called the extractor, or its processor did. Their defaults are those of the class,
 * and as in transformers, one that the class does not read is passed over.
 */
export interface HuggingFaceArguments extends CommonArguments {
  /** 'max_length' fills a clip up to `max_length`. CLAP has its own three. */
  padding?: boolean | 'longest' | 'max_length' | 'do_not_pad' | 'repeatpad' | 'repeat' | 'pad';
  /** Whether a clip is cut to `max_length`. CLAP has its own two. */
  truncation?: boolean | 'fusion' | 'rand_trunc';
  /** In samples; for SeamlessM4T and SpeechT5, in frames. */
  max_length?: number | null;
  /** In the unit of `max_length`. */
  pad_to_multiple_of?: number | null;
  /** Whether Whisper standardises the samples, or UnivNet scales its spectrogram. */
  do_normalize?: boolean | null;
  /** Whether SeamlessM4T standardises each band. */
  do_normalize_per_mel_bins?: boolean;
  /** Whether VoxtralRealtime centres its frames. */
  center?: boolean;
  /** Hz. As in transformers, it must be the extractor's. */
  sampling_rate?: number;
  /** Changes nothing. */
  return_tensors?: string | null;
  /** Changes nothing: no mask is made. */
  return_attention_mask?: boolean | null;
}

/** Makes one class's config. `file` has the same keys, unchecked. */
export type Extractor = (keys: Keys, call: HuggingFaceArguments, file: HuggingFaceConfig) => Config;

/** The keys that some extractor reads. Each is checked as it is read. */
export type Keys = Partial<
  Record<NumberKey, number> &
    Record<NullableKey, number | null> &
    Record<BooleanKey, boolean> &
    Record<'per_bin_mean' | 'per_bin_stddev', number[] | null> & {
      padding_side: 'left' | 'right';
      padding: string;
      truncation: string;
      win_function: 'hann' | 'hann_window' | 'hamming' | 'hamming_window' | 'povey' | 'boxcar';
    }
>;

type NumberKey =
  | 'sampling_rate'
  | 'feature_size'
  | 'num_mel_bins'
  | 'n_mels'
  | 'n_fft'
  | 'fft_window_size'
  | 'win_length'
  | 'hop_length'
  | 'frame_length_ms'
  | 'hop_length_ms'
  | 'chunk_length'
  | 'max_length'
  | 'max_length_s'
  | 'stride'
  | 'padding_value'
  | 'dither'
  | 'mean'
  | 'std'
  | 'fmin'
  | 'frequency_min'
  | 'frequency_max'
  | 'min_frequency'
  | 'max_frequency'
  | 'mel_min_frequency'
  | 'mel_max_frequency'
  | 'mel_floor'
  | 'input_scale_factor'
  | 'compression_factor'
  | 'compression_clip_val'
  | 'normalize_min'
  | 'normalize_max';

type NullableKey =
  'fmax' | 'filter_length' | 'preemphasis' | 'global_log_mel_max' | 'min_num_frames' | 'fbank_centering_span';

type BooleanKey =
  | 'center'
  | 'do_normalize'
  | 'do_ceptral_normalize'
  | 'normalize_means'
  | 'normalize_vars'
  | 'fft_overdrive'
  | 'preemphasis_htk_flavor';
