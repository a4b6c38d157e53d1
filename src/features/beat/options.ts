import { fields, number } from '../../config/check.js';
import type { FamilyOptions } from '../../config/resolve.js';

/** The pulse that a listener would tap to. All four are 0 while there is none. */
export interface BeatValues {
  /** 1 on the first frame at or after a beat, otherwise 0. */
  beat: number;
  /** How far the frame's time lies from the last beat to the next, from 0 to 1. */
  beatPhase: number;
  /** Beats per minute, or 0 for none. */
  tempo: number;
  /** How well the onsets of the last seconds repeat at that tempo, from 0 to 1. Most music gives 0.2 or more, and speech less. */
  beatConfidence: number;
}

/** The options of the beat features. */
export interface BeatConfig {
  /** The range in which `tempo` is sought, and how sure it must be. */
  beat?: BeatOptions;
}

export interface BeatOptions {
  /** The slowest tempo sought, in beats per minute. Default 55. */
  minBpm?: number;
  /** The fastest tempo sought, in beats per minute. Default 215. */
  maxBpm?: number;
  /** Under this `beatConfidence`, `beat`, `beatPhase` and `tempo` are 0. Default 0. */
  minConfidence?: number;
}

export const options: FamilyOptions = {
  checks: {
    beat: fields<BeatOptions>({ minBpm: number(30, 300), maxBpm: number(30, 300), minConfidence: number(0, 1) }),
  },
};
