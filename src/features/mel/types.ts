import type { Filled, Settings } from '../../config/resolve.js';

/** Mel bands and their logarithm. */
export interface MelValues {
  /**
   * The spectrum summed by triangular filters on the mel scale: `mel.bands` energies, in amplitude² per Hz by default.
   */
  mel: Float32Array;
  /** `mel` after `compression`: in dB by default. It is what most speech and sound models take. */
  logMel: Float32Array;
  /** The slope of `logMel` over neighbouring frames, in its unit per frame. */
  logMelDelta: Float32Array;
  /** The second derivative of `logMel`, in its unit per frame². */
  logMelDelta2: Float32Array;
}

/** The options of the mel features. */
export interface MelConfig {
  /** The bank of filters. */
  mel?: MelOptions;
  /** How `mel` becomes `logMel`. */
  compression?: CompressionOptions;
  /** The frame's log energy, as a column of `logMel` or `mfcc`. */
  logEnergy?: LogEnergyOptions;
  /** Statistics stored from training: each column becomes (x − mean) / deviation. */
  normalize?: {
    /** For each column of `logMel`. */
    logMel?: Statistics;
    /** For each column of `mfcc`. */
    mfcc?: Statistics;
  };
  /** Steps that need a whole clip or window, such as a floor under its maximum. */
  wholeClip?: WholeClipOptions;
}

/** The shared settings, and the mel options with their defaults. */
export interface MelSettings extends Settings {
  mel: Filled<MelOptions, 'cornersHz' | 'weights' | 'bins'>;
  compression: Filled<CompressionOptions>;
  logEnergy: Filled<LogEnergyOptions>;
  normalize: NonNullable<MelConfig['normalize']>;
  wholeClip: Filled<WholeClipOptions, 'logMelRange' | 'mfccRange'>;
}

export interface MelOptions {
  /** 1 to 1024. Default: as many as `cornersHz`, `weights` or `bins` gives, or 128. */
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
  /** Your own filters, in place of the triangles: a row for each band, with ⌊fftSize / 2⌋ + 1 weights of 0 or more. */
  weights?: readonly (readonly number[])[];
  /**
   * No filters: the bands are the FFT's own bins, from the first of these to the last. `logMel` is then a log spectrum.
   */
  bins?: readonly [first: number, last: number];
}

/** logMel = gain · f(max(x + offset, floor)) + bias. */
export interface CompressionOptions {
  /** f: ln x, log10 x, 10·log10 x, or x^exponent. Default 'db'. */
  type?: 'ln' | 'log10' | 'db' | 'power';
  /** For the type 'power'. Default 1/3. */
  exponent?: number;
  /** Default 1e-10 for a logarithm with no `offset`, otherwise 0. */
  floor?: number;
  /** Puts `floor` only in place of exact zeros, and keeps smaller bands (python_speech_features). Default false. */
  floorOnlyZeros?: boolean;
  /** Default 0. */
  offset?: number;
  /** Default 1. */
  gain?: number;
  /** Default 0. */
  bias?: number;
  /** Compresses the spectrum and then applies the filters (Logan, 2000). Default false. */
  beforeFilters?: boolean;
}

/** ln max(energy, floor), joined to `logMel` or `mfcc`. */
export interface LogEnergyOptions {
  /** Σx² after `stft.removeDc`, Σx² after the window, or the sum of `power`. Default 'frame'. */
  of?: 'frame' | 'windowed' | 'spectrum';
  /** Default 1e-10. */
  floor?: number;
  /** Puts `floor` only in place of an energy of exactly zero, and keeps smaller ones. Default false. */
  floorOnlyZeros?: boolean;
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

/** Steps that cannot stream. `analyze` applies them to the clip and `subscribeWindow` to each window. */
export interface WholeClipOptions {
  /** Raises `logMel` to at least its maximum minus this, in its own units. */
  logMelRange?: number;
  /** The same floor on the bands that `mfcc` is taken from. */
  mfccRange?: number;
  /** Subtracts the maximum from the bands, for `logMel` and `mfcc` alike. Default false. */
  relativeToMax?: boolean;
  /**
   * For `logMel` and `mfcc`: subtracts each column's mean ('columnMeans'); also divides by its deviation
   * ('columns'); or uses one mean and deviation for everything ('all'). Default 'none'.
   */
  normalize?: 'none' | 'columnMeans' | 'columns' | 'all';
  /** Whether the variance of n values divides by n − 1 ('sample') or by n ('population'). Default 'sample'. */
  deviation?: 'sample' | 'population';
  /** Added to the variance, under the root. Default 0. */
  varianceOffset?: number;
  /** Added to the deviation before dividing. Default 1e-5. */
  deviationOffset?: number;
}
