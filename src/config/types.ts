import type { ModelInputSteps } from './model-input.js';

/** The options that every family of features shares. */
export interface SharedConfig {
  /** The format of a stored config. Default 1, the only one. */
  version?: 1;
  /** Hz, 1000 to 768000. The input is resampled to it. Default: the input's own rate. */
  sampleRate?: number;
  /** The filter that resamples. Take the one that your training audio went through. Default 'default'. */
  resampler?: ResamplerName;
  /** Scaling and pre-emphasis of the samples. */
  input?: InputOptions;
  /** The short-time Fourier transform: frame size, hop and window. */
  stft?: StftOptions;
  /** What frames see past the ends of the signal. */
  padding?: PaddingOptions;
  /** How the features whose names end in `Delta` and `Delta2` are fitted. */
  delta?: DeltaOptions;
  /** The frequency of A4 in Hz, for every feature that knows notes. Default 440. */
  tuningHz?: number;
  /** How `modelInput` makes a model's tensor: a fixed length, stacking, the order of the axes. */
  modelInput?: ModelInputSteps;
}

/** melstream's own filter; soxr's HQ, as in `librosa.load`; or that of torchaudio's `Resample`. */
export type ResamplerName = 'default' | 'soxrHq' | 'torchaudio';

/** Steps on the signal, before it is padded and cut into frames. */
export interface InputOptions {
  /** Multiplies the samples, which come in ±1: 32768 for a model trained on 16-bit integers. Default 1. */
  scale?: number;
  /** c in y[n] = x[n] − c·x[n−1]; the first sample is unchanged. Default 0. */
  preEmphasis?: number;
  /**
   * What is analysed of a file or an AudioBuffer with several channels, unless the call names one: their 'mean', or
   * the 'first'. A live source has only `createAnalyzer`'s own `channel`. Default 'mean'.
   */
  downmix?: 'mean' | 'first';
}

/** The windows that have a name. */
export type WindowName =
  'hann' | 'hamming' | 'blackman' | 'blackmanHarris' | 'bartlett' | 'povey' | 'rectangular' | 'gaussian';

export interface StftOptions {
  /** Samples, 16 to 32768. Default: the power of two that holds `windowSize`, or 2048. */
  fftSize?: number;
  /** Samples, at most `fftSize`. Default: the length of your own `window`, or `fftSize`. */
  windowSize?: number;
  /** Samples between frames. Default: a quarter of `windowSize`. */
  hopSize?: number;
  /** A name, or your own weights. Default 'hann'. */
  window?: WindowName | readonly number[];
  /** λ in samples, for the 'gaussian' window exp(−½(n/λ)²). Default: a sixth of `windowSize`. */
  gaussianWidth?: number;
  /** Whether a named window is symmetric rather than periodic. Default false. */
  symmetric?: boolean;
  /**
   * Where a window shorter than the FFT sits. With 'center' a frame is `fftSize` samples with the window in its
   * middle; with 'start' it is `windowSize` samples, followed by zeros. Default 'center'.
   */
  placement?: 'center' | 'start';
  /** Pads half a frame at each end, so that frame t is centred on sample t·hopSize. Default true. */
  center?: boolean;
  /** Subtracts each frame's mean. Default false. */
  removeDc?: boolean;
  /** Pre-emphasis inside each frame, after `removeDc`; the first sample is its own predecessor. Default 0. */
  preEmphasis?: number;
  /** Multiplies the complex spectrum; 'window' stands for 1/√Σw². Default 1. */
  scale?: number | 'window';
  /** Added to the power under the root: magnitude = √(power + offset). Default 0. */
  magnitudeOffset?: number;
  /** 'double' keeps bins over 120 dB under the frame's peak exact, and takes the FFT out of SIMD. Default 'single'. */
  precision?: 'single' | 'double';
}

/** What frames see past the ends of the signal. L samples give 1 + ⌊(L + before + after − frame) / hop⌋ frames. */
export interface PaddingOptions {
  /** 'reflect' is c b | a b c; 'mirror' is b a | a b c; 'edge' is a a | a b c. Default 'zeros'. */
  mode?: 'zeros' | 'reflect' | 'mirror' | 'edge';
  /** Samples before the signal; a negative count skips samples. Default: as `stft.center` says. */
  before?: number;
  /** Samples after the signal; a negative count drops samples. Default: as `stft.center` says. */
  after?: number;
  /** Zeros that become part of the signal at each end, before it is padded. Default 0. */
  silence?: number;
  /** The end is padded until there are this many frames. Default 0. */
  minFrames?: number;
  /** The end is padded until the frames beyond `minFrames` are a multiple of this. Default 1. */
  frameMultiple?: number;
}

/** Deltas look ahead, so a frame that has them comes that many hops later. */
export interface DeltaOptions {
  /** Frames in the fit: odd, 3 to 99. Default 9. */
  width?: number;
  /**
   * 'savitzkyGolay' takes the derivatives of a fitted polynomial, and the frames at the ends share the nearest full
   * fit (librosa). 'regression' takes the slope, then the slope of that, with the end frames repeated (HTK,
   * torchaudio, python_speech_features). 'paddedRegression' repeats the end frames only once, before both slopes
   * (Kaldi's add-deltas). Default 'savitzkyGolay'.
   */
  method?: 'savitzkyGolay' | 'regression' | 'paddedRegression';
}
