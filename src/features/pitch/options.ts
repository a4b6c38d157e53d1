import { fields, number, oneOf } from '../../config/check.js';
import type { FamilyOptions } from '../../config/resolve.js';

/** The pitch of one voice or instrument. */
export interface PitchValues {
  /** The fundamental frequency in Hz, or 0 for none. */
  pitch: number;
  /** About the share of the power that repeats at that pitch, from 0 to 1. A note that rings on under it may not count. */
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
  /** The lowest pitch sought, in Hz. Default 27, just under a piano's lowest A. */
  minHz?: number;
  /** The highest pitch sought, in Hz; a higher tone reads as a subharmonic. Default 8000. */
  maxHz?: number;
  /** Under this `pitchConfidence`, `pitch` and `note` are 0. Default: none, and a small network decides. */
  minConfidence?: number;
  /** Quieter sound has no pitch. Its root mean square in dB of full scale, from −240 to 0. Default −70. */
  minLevel?: number;
  /** The frequency of the mains in Hz, to filter out their hum with all its harmonics. Default: no filter. */
  mainsHz?: 50 | 60;
}

export const options: FamilyOptions = {
  checks: {
    pitch: fields<PitchOptions>({
      minHz: number(20, 8000),
      maxHz: number(20, 8000),
      minConfidence: number(0, 1),
      minLevel: number(-240, 0),
      mainsHz: oneOf(50, 60),
    }),
  },
};
