import { fields, number } from '../../config/check.js';
import type { FamilyOptions } from '../../config/resolve.js';

/** The pitch of one voice or instrument. */
export interface PitchValues {
  /** The fundamental frequency in Hz, or 0 for none. */
  pitch: number;
  /** About the share of the power that repeats at that pitch, from 0 to 1. */
  pitchConfidence: number;
  /** `pitch` as a MIDI number with a fraction, where 69 is A4; or 0 for none. */
  note: number;
}

/** The options of the pitch features. */
export interface PitchConfig {
  /** The range in which `pitch` is sought, and how sure it must be. */
  pitch?: PitchOptions;
}

export interface PitchOptions {
  /** The lowest pitch sought. A frame must hold two of its periods. Default: 40, or the lowest that fits. */
  minHz?: number;
  /** The highest pitch sought; a higher tone reads as a subharmonic. Default 8000. */
  maxHz?: number;
  /** Under this `pitchConfidence`, `pitch` and `note` are 0. Default 0.5. */
  minConfidence?: number;
}

export const options: FamilyOptions = {
  checks: {
    pitch: fields<PitchOptions>({ minHz: number(20, 8000), maxHz: number(20, 8000), minConfidence: number(0, 1) }),
  },
};
