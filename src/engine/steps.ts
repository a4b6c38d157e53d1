/**
 * A step is plain data: the name of an inner loop, and the arrays and numbers that it works on. Steps that share an
 * array are connected through it.
 */
export interface Step {
  op: string;
}

/** The steps that any family may use. */
export type EngineStep = VectorStep | CopyStep | ReplaceZerosStep | EmphasizeStep | InterpolateStep;

/**
 * The engine's steps that have two implementations, in `simd/` and in `js/`.
 *
 * SIMD loops run to the next multiple of four values. The loader pads every buffer for that, so only a step
 * that writes to part of a buffer needs care: what follows its output must be written after it.
 */
export type VectorStep =
  AdmitStep | ResampleStep | CutStep | SpectrumStep | ProductStep | DotStep | AffineStep | LogStep | PowerStep;

/** Scales `samples[start…end)` in place, silences the ones that are not usable, and counts them. */
export interface AdmitStep {
  op: 'admit';
  samples: Float32Array;
  scale: number;
  badCount: Int32Array;
}

// The places in a resampling step's `cursor`.
/** Where in the input the next output's taps begin. */
export const READ = 0;
/** Where the next output goes. */
export const WRITTEN = 1;
/** Which weights it takes. */
export const PHASE = 2;

/** Polyphase filtering of the input up to `end`, four outputs at a time. */
export interface ResampleStep {
  op: 'resample';
  input: Float32Array;
  output: Float32Array;
  /** Input samples that a group of four outputs reads; a multiple of eight. */
  taps: number;
  /** Indexed by group, tap / 4, output, tap % 4. */
  weights: Float32Array;
  /** Input samples from each group to the next. */
  advances: Int32Array;
  /** Its PHASE is the number of the next group. */
  cursor: Int32Array;
  /**
   * Where the rate falls by a whole ratio, a group's filters span this many taps; elsewhere it is 0. Output 3's filter
   * is then the mirror image of output 0's, and 2's of 1's. So `weights` holds only the first half of the taps. Its rows
   * are the even parts of filters 0 and 1, which weigh an input plus its mirror image, and then the odd parts of 1 and
   * 0, which weigh their difference. Even plus odd gives an output, and even minus odd its opposite.
   */
  foldedTaps: number;
}

/** Copies the frame at `start`; optionally takes its mean away and applies pre-emphasis inside it. */
export interface CutStep {
  op: 'cut';
  input: Float32Array;
  output: Float32Array;
  removeMean: boolean;
  preEmphasis: number;
}

/** The windowed real FFT. */
export interface SpectrumStep {
  op: 'spectrum';
  input: Float32Array;
  /** Whether the frame lies at `start` in the input, rather than at its beginning. */
  slides: boolean;
  /** The power of each bin; or, if `imaginary` is given, its real part. */
  output: Float32Array;
  imaginary: Float32Array | undefined;
  scalar: RealFftTables;
  /** Absent for double precision, and for the sizes that SIMD does not cover. */
  lanes: LaneFftTables | undefined;
}

/** A complex FFT. All arrays hold real and imaginary parts in turn. */
export interface ComplexFftTables {
  radices: number[];
  /** e^(−2πik/n) for each k. */
  roots: Float64Array;
  data: Float64Array;
  spare: Float64Array;
}

export interface RealFftTables {
  size: number;
  /** Weights for the frame's samples; zeros follow, up to `size`. */
  window: Float64Array;
  /** Of `size` / 2 points, or `size` if that is odd, or the length of Bluestein's convolution. */
  complex: ComplexFftTables;
  /** e^(−2πik/size), to unpack an even size. */
  splitRoots: Float64Array;
  /** For sizes with a large prime factor. */
  bluestein: BluesteinTables | undefined;
}

export interface BluesteinTables {
  /** e^(−πik²/n) */
  chirp: Float64Array;
  /** The chirp's spectrum over its length. The first frame computes it, so that planning ships no second FFT. */
  filter: Float64Array;
  hasFilter: Int32Array;
}

/** See `simd/assembly/spectrum.ts`. */
export interface LaneFftTables {
  radices: Int32Array;
  /** The first sample that each butterfly of the first pass reads. */
  sources: Int32Array;
  /** In the order of reading. */
  window: Float32Array;
  twiddles: Float32Array;
  joinTwiddles: Float32Array;
  work: Float32Array;
}

/** A matrix whose rows are each one run of weights, times a vector. */
export interface ProductStep {
  op: 'product';
  input: Float32Array;
  output: Float32Array;
  /** For each four rows: the length of their runs, a multiple of four, then the first column of each. */
  groups: Int32Array;
  /** Indexed by group, column / 4, row, column % 4. */
  weights: Float32Array;
}

/** output[0] = Σ left · right. */
export interface DotStep {
  op: 'dot';
  left: Float32Array;
  right: Float32Array;
  output: Float32Array;
}

/** output = input · scale + shift, value by value. */
export interface AffineStep {
  op: 'affine';
  input: Float32Array;
  output: Float32Array;
  scale: Float32Array;
  shift: Float32Array;
}

/** gain · f(max(x + offset, floor)) + bias. */
interface Curve {
  input: Float32Array;
  output: Float32Array;
  offset: number;
  floor: number;
  gain: number;
  bias: number;
}

/** f(x) = ln x. */
export interface LogStep extends Curve {
  op: 'log';
}

/** f(x) = x^exponent. */
export interface PowerStep extends Curve {
  op: 'power';
  exponent: number;
}

export interface CopyStep {
  op: 'copy';
  input: Float32Array;
  output: Float32Array;
}

/** output = input, but `value` where that is exactly zero. */
export interface ReplaceZerosStep {
  op: 'replaceZeros';
  input: Float32Array;
  value: number;
  output: Float32Array;
}

/** y[n] = x[n] − coefficient · x[n−1] over `samples[start…end)`, in place. */
export interface EmphasizeStep {
  op: 'emphasize';
  samples: Float32Array;
  coefficient: number;
  previous: Float32Array;
}

/** Resampling by `up` / `down` where there are too many phases to store: blends the two nearest stored ones. */
export interface InterpolateStep {
  op: 'interpolate';
  input: Float32Array;
  output: Float32Array;
  up: number;
  down: number;
  taps: number;
  /** Rows of `taps` weights, for delays evenly spread from 0 to 1 sample. */
  weights: Float32Array;
  /** Its PHASE is the next delay, in 1/`up` of a sample. */
  cursor: Int32Array;
}
