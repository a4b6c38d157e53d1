import { fields, number } from '../../config/check.js';
import type { FamilyOptions } from '../../config/resolve.js';

/** The starts of notes and other events. */
export interface OnsetValues {
  /** The mean rise of the band levels over their recent past, in dB. */
  onsetStrength: number;
  /** 1 on the frame in which an event starts, otherwise 0. */
  onset: number;
}

/** The options of the onset features. */
export interface OnsetConfig {
  /** How readily `onset` fires. */
  onset?: OnsetOptions;
}

export interface OnsetOptions {
  /** dB by which the rise of the band levels must exceed its recent size. Lower finds softer onsets. Default 0.4. */
  threshold?: number;
  /** The fewest seconds between two onsets. Default 0.05. */
  minInterval?: number;
}

export const options: FamilyOptions = {
  checks: { onset: fields<OnsetOptions>({ threshold: number(0, 100), minInterval: number(0, 60) }) },
};
