/** What planning hands to the engine. `src/plan` makes it, and a `Pipeline` runs it. */
import type { DeltaOptions, PaddingOptions, ResamplerName } from '../config/types.js';
import type { AdmitStep, EmphasizeStep, InterpolateStep, ResampleStep, Step } from './steps.js';

/** All that the audio thread needs. Plain data: it survives a structured clone. */
export interface Plan {
  inputRate: number;
  sampleRate: number;
  /** The plan of a `Tap`, if a feature reads the input's channels. */
  tap: Step | undefined;
  admit: AdmitStep;
  resampler: ResamplerPlan | undefined;
  emphasis: EmphasizeStep[];
  framing: FramingPlan;
  /** What runs on the plain samples, up to the end of each frame and before that frame's steps. */
  streamSteps: Step[];
  /** Pipelines with frames of their own, which are fed those same samples. */
  branches: Plan[];
  /** What runs for each frame. */
  steps: Step[];
  outputs: Float32Array[];
  lookAhead: LookAheadPlan | undefined;
}

export interface ResamplerPlan {
  name: ResamplerName;
  step: ResampleStep | InterpolateStep;
  /** Zeros before the first input sample. They centre the filter, so output n falls exactly at n / outputRate. */
  lead: number;
  /** The most input that an output waits for. */
  delaySeconds: number;
  /** This many outputs at a time become ready. */
  groupSize: number;
  /** The place of the stream's first output in the step's period. */
  firstOutput: number;
  /** Input samples that the step may read beyond those that it needs, on either side. */
  margin: number;
}

export interface FramingPlan extends Required<PaddingOptions> {
  frameSize: number;
  hopSize: number;
  /** Samples that must have come, from a frame's start, before it is certain to exist and has all that it reads. */
  reach: number;
  samples: Float32Array;
  /** The same samples without scale, pre-emphasis or any padding but zeros, if they differ and are read. */
  plain: Float32Array | undefined;
  /** Spent samples are dropped once there are this many. */
  slack: number;
}

/** Which column a delta is taken from. */
export interface Derivative {
  source: number;
  order: number;
}

export interface LookAheadPlan {
  delta: Required<DeltaOptions>;
  frames: number;
  /** One for each column; absent where it is no delta. */
  derivatives: (Derivative | undefined)[];
}
