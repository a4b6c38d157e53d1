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
/** Where in the input the taps of the period's `firstOutput` begin. See `ResamplerPlan`. */
export const ORIGIN = 0;
/** Where the first of the outputs goes. */
export const WRITTEN = 1;

/** Computes the outputs from `start`, which is under `period`, to `end`. The input that they need must be there. */
interface Resampling {
  input: Float32Array;
  output: Float32Array;
  /** `down` input samples give `up` outputs. */
  up: number;
  down: number;
  /** Input samples that an output needs, or a group of them. */
  taps: number;
  /** A number of outputs after which the filters repeat. */
  period: number;
  cursor: Int32Array;
}

/**
 * Polyphase filtering that uses the filter's symmetry at any ratio. Two outputs whose numbers add up to a multiple of
 * `up` have filters that are mirror images of each other. So a *pair*, an early group of four outputs and the late
 * group that mirrors it, has one set of weights. On the input that both groups weigh, it also has one set of products:
 * the filters' even parts weigh an input plus its mirror image, and their odd parts the difference. Even plus odd
 * then belongs to the early output, and even minus odd to the late one.
 *
 * All that shared input has come once the early group is due. The late group may still lack some of its own: its
 * results are then dropped, and the pair is computed again in its turn. So no output depends on how the input is cut.
 */
export interface ResampleStep extends Resampling {
  op: 'resample';
  /** A period's pairs, whose fields `js/resample.ts` names. Where two give the same output, the later one counts. */
  pairs: Int32Array;
  /** For each four inputs, from a pair's middle outward: rows of four weights, one for each output of the early group. */
  weights: Float32Array;
  /** Work space: whole pairs, from which the outputs are copied. */
  staging: Float32Array;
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
  /** Whether every row has a weight for every input, as those of a DCT do. */
  isDense: boolean;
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
interface CurveFields {
  input: Float32Array;
  output: Float32Array;
  offset: number;
  floor: number;
  gain: number;
  bias: number;
}

/** f(x) = ln x. */
export interface LogStep extends CurveFields {
  op: 'log';
}

/** f(x) = x^exponent. */
export interface PowerStep extends CurveFields {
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

/** Resampling where there are too many phases to store: blends the two nearest stored ones. */
export interface InterpolateStep extends Resampling {
  op: 'interpolate';
  /** Rows of `taps` weights, for delays evenly spread from 0 to 1 sample. */
  weights: Float32Array;
}
