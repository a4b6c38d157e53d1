import { fields, listOf, number } from '../../config/check.js';
import type { FamilyOptions } from '../../config/resolve.js';

/** The starts of notes and other events. */
export interface OnsetValues {
  /** The mean rise of the band levels over their recent past, in dB. */
  onsetStrength: number;
  /** 1 on the frame in which an event starts, otherwise 0. */
  onset: number;
  /** 1 in each band where a hit starts, otherwise 0. By default the bands suit a kick, a snare and a hi-hat. */
  bandOnsets: Float32Array;
}

/** The options of the onset features. */
export interface OnsetConfig {
  /** How readily `onset` fires. */
  onset?: OnsetOptions;
  /** The bands of `bandOnsets`, and how readily they fire. */
  bandOnsets?: BandOnsetOptions;
}

export interface OnsetOptions {
  /** dB by which the rise of the band levels must exceed its recent size. Lower finds softer onsets. Default 0.4. */
  threshold?: number;
  /** The fewest seconds between two onsets. Default 0.05. */
  minInterval?: number;
}

/** The options of `bandOnsets`. Those of `onset` do not apply to it. */
export interface BandOnsetOptions {
  /** Up to 16, in any order. They may overlap. Default: 20 to 120 Hz, 150 to 3000 Hz, and from 7000 Hz up. */
  bands?: readonly OnsetBand[];
  /** The fewest seconds between two hits in one band. Default 0.06. */
  minInterval?: number;
}

/** A band of `bandOnsets`. */
export interface OnsetBand {
  /** Its lower edge. */
  minHz: number;
  /** Its upper edge. Nothing is heard over 10.8 kHz, or over 45% of the sample rate. */
  maxHz: number;
  /** The share of the band's strongest recent hit that a hit must have. Lower finds softer ones. Default 0.45. */
  minStrength?: number;
}

const hz = number(0, 1e6);
const minInterval = number(0, 60);
const band = fields<OnsetBand>({ minHz: hz, maxHz: hz, minStrength: number(0, 1) }, ['minHz', 'maxHz']);

export const options: FamilyOptions = {
  checks: {
    onset: fields<OnsetOptions>({ threshold: number(0, 100), minInterval }),
    bandOnsets: fields<BandOnsetOptions>({ bands: listOf(band, 1, 16), minInterval }),
  },
};
