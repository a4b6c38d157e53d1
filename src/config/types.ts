import type { MusicConfig } from './music.js';

/** How samples become features. Plain JSON, grouped by stage; every field is optional. */
export interface Config extends MusicConfig {
  /** The format of a stored config. Default 1, the only one. */
  version?: 1;
  /** Hz, 8000 to 192000. The input is resampled to it. Default: the input's own rate. */
  sampleRate?: number;
  input?: InputOptions;
  stft?: StftOptions;
  padding?: PaddingOptions;
  mel?: MelOptions;
  compression?: CompressionOptions;
  pcen?: PcenOptions;
  mfcc?: MfccOptions;
  logEnergy?: LogEnergyOptions;
  /** Statistics stored from training: each column becomes (x − mean) / deviation. */
  normalize?: { logMel?: Statistics; mfcc?: Statistics };
  delta?: DeltaOptions;
  wholeClip?: WholeClipOptions;
}

/** Steps on the signal, before it is padded and cut into frames. */
export interface InputOptions {
  /** Multiplies the samples, which come in ±1: 32768 for a model trained on 16-bit integers. Default 1. */
  scale?: number;
  /** c in y[n] = x[n] − c·x[n−1]; the first sample is unchanged. Default 0. */
  preEmphasis?: number;
}

export type WindowName = 'hann' | 'hamming' | 'blackman' | 'povey' | 'rectangular' | 'gaussian';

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

export interface MelOptions {
  /** 1 to 1024. Default: as many as `cornersHz` gives, or 128. */
  bands?: number;
  /** Default 0. */
  minHz?: number;
  /** Default: half the sample rate. */
  maxHz?: number;
  /** The scale on which the bands are evenly spaced. Default 'slaney'. */
  scale?: 'slaney' | 'htk' | 'linear';
  /** Your own `bands` + 2 rising corner frequencies, in place of `minHz` and `maxHz`. */
  cornersHz?: readonly number[];
  /**
   * Sides straight in 'hz' or in 'mel'; or corners moved to the 'nearestBin', or to the 'floorBin'
   * ⌊(fftSize + 1)·f / sampleRate⌋. Default 'hz'.
   */
  triangles?: 'hz' | 'mel' | 'nearestBin' | 'floorBin';
  /** 'area' divides a filter by half its width in Hz; a number p gives it unit p-norm. Default 'area'. */
  norm?: 'area' | 'none' | number;
  /** The filters sum |X|^exponent: 2 for power, 1 for magnitude. Default 2. */
  exponent?: number;
  /** Bins below this one get no weight. Default 0. */
  firstBin?: number;
  /** The frequency that the filters take the last bin to have. Default: its true one. */
  lastBinHz?: number;
}

/** logMel = gain · f(max(x + offset, floor)) + bias. */
export interface CompressionOptions {
  /** f: ln x, log10 x, 10·log10 x, or x^exponent. Default 'db'. */
  type?: 'ln' | 'log10' | 'db' | 'power';
  /** For the type 'power'. Default 1/3. */
  exponent?: number;
  /** Default 1e-10 for a logarithm with no `offset`, otherwise 0. */
  floor?: number;
  /** Default 0. */
  offset?: number;
  /** Default 1. */
  gain?: number;
  /** Default 0. */
  bias?: number;
  /** Compresses the spectrum and then applies the filters (Logan, 2000). Default false. */
  beforeFilters?: boolean;
}

/** Per-channel energy normalisation (Wang et al., 2017): (E / (ε + M)^α + δ)^r − δ^r. */
export interface PcenOptions {
  /** Seconds over which the smoother M follows a band's energy. Default 0.4. */
  timeConstant?: number;
  /** b in M ← (1 − b)·M + b·E, in place of `timeConstant`. */
  smoothing?: number;
  /** α. Default 0.98. */
  gain?: number;
  /** δ. Default 2. */
  bias?: number;
  /** r. With 0 the result is ln(1 + E / (ε + M)^α). Default 0.5. */
  power?: number;
  /** ε. Default 1e-12, which suits samples in ±1. */
  epsilon?: number;
  /** E = scale · mel. Default 1. */
  scale?: number;
  /** M before the first frame: that frame's own E, one value, or one for each band. Default 'firstFrame'. */
  initial?: 'firstFrame' | number | readonly number[];
  /** The smoother follows the largest E among this many neighbouring bands. Default 1. */
  maxBands?: number;
}

/** The DCT-II of the compressed bands. */
export interface MfccOptions {
  /** Default: the rows of `basis`, or 20, or `mel.bands` if that is less. */
  count?: number;
  /** With M bands: 'ortho' is √(2/M), and √(1/M) for c0; 'htk' is √(2/M) for all; 'none' is 2. Default 'ortho'. */
  scaling?: 'ortho' | 'htk' | 'none';
  /** Q in 1 + (Q/2)·sin(π(k + lifterOffset)/Q), which multiplies coefficient k. Default 0: no liftering. */
  lifter?: number;
  /** Default 0. */
  lifterOffset?: 0 | 1;
  /** Where c0, or the log energy that replaces it, stands. Default 'first'. */
  c0?: 'first' | 'last';
  /** Rows of `mel.bands` weights that replace the cosines, such as a fitted Karhunen-Loève basis. */
  basis?: readonly (readonly number[])[];
}

/** ln max(energy, floor), joined to `logMel` or `mfcc`. */
export interface LogEnergyOptions {
  /** Σx² after `stft.removeDc`, Σx² after the window, or the sum of `power`. Default 'frame'. */
  of?: 'frame' | 'windowed' | 'spectrum';
  /** Default 1e-10. */
  floor?: number;
  /** Adds it to `logMel` as one more column. Default 'none'. */
  inLogMel?: 'none' | 'first' | 'last';
  /** Puts it in place of c0. Default false. */
  inMfcc?: boolean;
}

/** One value for all columns, or one for each. */
export interface Statistics {
  /** Default 0. */
  mean?: number | readonly number[];
  /** The square root of the variance. Default 1. */
  deviation?: number | readonly number[];
}

/** Deltas look ahead, so a frame that has them comes that many hops later. */
export interface DeltaOptions {
  /** Frames in the fit: odd, 3 to 99. Default 9. */
  width?: number;
  /**
   * 'savitzkyGolay' takes the derivatives of a fitted polynomial, and the frames at the ends share the nearest full
   * fit (librosa). 'regression' takes the slope, then the slope of that, with the end frames repeated (HTK,
   * torchaudio, python_speech_features). Default 'savitzkyGolay'.
   */
  method?: 'savitzkyGolay' | 'regression';
}

/** Steps that cannot stream. `analyze` applies them to the clip and `subscribeWindow` to each window. */
export interface WholeClipOptions {
  /** Raises `logMel` to at least its maximum minus this, in its own units. */
  logMelRange?: number;
  /** The same floor on the bands that `mfcc` is taken from. */
  mfccRange?: number;
  /** Subtracts the maximum from the bands, for `logMel` and `mfcc` alike. Default false. */
  relativeToMax?: boolean;
  /**
   * For `logMel` and `mfcc`: subtracts each column's mean ('columnMeans'); also divides by its sample deviation
   * ('columns'); or uses one mean and deviation for everything ('all'). Default 'none'.
   */
  normalize?: 'none' | 'columnMeans' | 'columns' | 'all';
  /** Added to the deviation before dividing. Default 1e-5. */
  deviationOffset?: number;
}
