import { fields, number } from '../../config/check.js';
import type { FamilyOptions, Settings } from '../../config/resolve.js';

/** The key and the chord of music. `keyName` and `chordName` turn them into words. */
export interface HarmonyValues {
  /** The key of the music so far: 0 to 11 major from C, 12 to 23 minor from C, or −1 for none. */
  key: number;
  /** From 0 to 1: how far `key` stands out among the 24, given how much has been heard. 0 for none. */
  keyConfidence: number;
  /** The triad that sounds now: 0 to 11 major from C, 12 to 23 minor from C, or −1 for none. */
  chord: number;
  /** From 0 to 1: the probability of `chord` among the 24 triads and none. 0 for none. */
  chordConfidence: number;
}

/** The options of `key` and `chord`. */
export interface HarmonyConfig {
  /** How long `key` remembers, and how loud music must be for `key` and `chord`. */
  harmony?: HarmonyOptions;
}

export interface HarmonySettings extends Settings, HarmonyConfig {}

/** `key` and `chord` make an analysis of their own, so the `stft` and `cqt` options do not change them. */
export interface HarmonyOptions {
  /** The time constant with which `key` forgets. Less follows a change of key sooner, and errs more. Default 60. */
  keyMemorySeconds?: number;
  /** Sound whose strongest partial is under this level counts as silence. In dB of a full-scale sine. Default −70. */
  minLevelDb?: number;
}

export const options: FamilyOptions = {
  checks: {
    harmony: fields<HarmonyOptions>({ keyMemorySeconds: number(2, 86400), minLevelDb: number(-140, 0) }),
  },
};
