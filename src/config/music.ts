import { type Check, fields, number } from './check.js';

/** The config groups of the music features. */
export interface MusicConfig {
  /** The frequency of A4, for `note` and `chroma`. Default 440. */
  tuningHz?: number;
  pitch?: PitchOptions;
  onset?: OnsetOptions;
  rolloff?: RolloffOptions;
}

export interface PitchOptions {
  /** The lowest pitch sought. A frame must hold two of its periods. Default: 40, or the lowest that fits. */
  minHz?: number;
  /** The highest pitch sought; a higher tone reads as a subharmonic. Default 8000. */
  maxHz?: number;
  /** Under this `pitchConfidence`, `pitch` and `note` are 0. Default 0.5. */
  minConfidence?: number;
}

export interface OnsetOptions {
  /** dB by which `onsetStrength` must exceed its recent level. Lower finds softer onsets. Default 0.4. */
  threshold?: number;
  /** The fewest seconds between two onsets. Default 0.05. */
  minInterval?: number;
}

export interface RolloffOptions {
  /** The share of the summed magnitude that lies at or below `spectralRolloff`. Default 0.85. */
  fraction?: number;
}

export const musicChecks: Record<keyof MusicConfig, Check> = {
  tuningHz: number(220, 880),
  pitch: fields<PitchOptions>({ minHz: number(20, 8000), maxHz: number(20, 8000), minConfidence: number(0, 1) }),
  onset: fields<OnsetOptions>({ threshold: number(0, 100), minInterval: number(0, 60) }),
  rolloff: fields<RolloffOptions>({ fraction: number(0, 1) }),
};
