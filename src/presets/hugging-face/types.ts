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

/** The keys that some extractor reads, once they have been checked. */
export type Keys = Partial<
  Record<NumberKey, number> &
    Record<NullableKey, number | null> &
    Record<BooleanKey, boolean> &
    Record<'per_bin_mean' | 'per_bin_stddev', number[] | null> & {
      padding_side: 'left' | 'right';
      padding: string;
      truncation: string;
      win_function: 'hann' | 'hann_window' | 'hamming' | 'hamming_window' | 'povey' | 'boxcar';
      melspec_kwargs: Record<string, number>;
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
  | 'frame_length'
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
  | 'do_normalize_per_mel_bins'
  | 'do_ceptral_normalize'
  | 'normalize_means'
  | 'normalize_vars'
  | 'fft_overdrive'
  | 'preemphasis_htk_flavor';
