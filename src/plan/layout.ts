/** What a feature's values mean. */
export interface FeatureInfo {
  /** Values in a frame; 1 for a scalar. */
  width: number;
  /** Such as 'Hz' or 'dB'; empty for a pure number. */
  unit: string;
  /** Seconds by which the sound that a value describes lies before its frame's `time`. For most features, 0. */
  lag: number;
  /** The centre of each band or bin in Hz, where the values lie along frequency. */
  frequencies?: Float32Array;
}

export interface Column extends FeatureInfo {
  name: string;
  scalar: boolean;
  /** Carried only because a whole-clip step reads it; frames do not show it. */
  hidden: boolean;
}

/** Steps that need a whole clip or window. The family that plans them knows the rest of their fields. */
export interface ClipSteps {
  /** The columns that the steps read or change. */
  columns: string[];
}

/** All that a consumer must know to make frames from a pipeline's outputs. Plain data: it crosses threads. */
export interface Layout {
  /** In the order of `Pipeline.outputs`. */
  columns: Column[];
  inputRate: number;
  sampleRate: number;
  /** Seconds from the first input sample to the centre of frame 0. */
  firstTime: number;
  /** Seconds between frames. */
  hopDuration: number;
  /** Seconds of input past a frame's centre that must arrive before the frame can be computed. */
  latency: number;
  /** Mel bands that hold no FFT bin. */
  emptyBands: number[];
  /** Present when whole-clip steps change any column. */
  clip: ClipSteps | undefined;
}
