import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import type { Partials } from './pitch-classes.js';

/** The register of voices and riffs, over that of the drums' resonances. */
const CENTRE_NOTE = 66;
const SPREAD_SEMITONES = 14;
/** The length of the mean vector at which notes are found and lost. Speech has 0.04, and metal 0.15. */
const FOUND_AT = 0.1;
const LOST_AT = 0.075;

/**
 * Finds notes under distortion or loud drums, too faint to name a chord but enough for a key. It is `TuningStep`'s
 * test, over more time and of the strong partials.
 */
export interface FaintNotesStep {
  op: 'faintNotes';
  partials: Partials;
  isTonal: Int32Array;
  /** The mean vector, as x and y, and its share of a new frame. */
  mean: Float64Array;
  share: number;
  isFound: Int32Array;
  /** 1 while there are notes, be they faint or plain. */
  output: Int32Array;
}

export function faintNotes({ partials, isTonal, mean, share, isFound, output }: FaintNotesStep): void {
  const { notes, weights } = partials;
  const count = partials.count[0]!;
  let x = 0;
  let y = 0;
  let total = 0;
  for (let index = 0; index < count; index++) {
    const distance = (notes[index]! - CENTRE_NOTE) / SPREAD_SEMITONES;
    const weight = weights[index]! * weights[index]! * Math.exp(-0.5 * distance * distance);
    const angle = 2 * Math.PI * notes[index]!;
    x += weight * Math.cos(angle);
    y += weight * Math.sin(angle);
    total += weight;
  }
  const meanX = mean[0]! + share * (x / (total + SMOOTHER_FLOOR) + SMOOTHER_FLOOR - mean[0]!);
  const meanY = mean[1]! + share * (y / (total + SMOOTHER_FLOOR) + SMOOTHER_FLOOR - mean[1]!);
  const agreement = Math.sqrt(meanX * meanX + meanY * meanY);
  // The vector grows no longer than it must, so that it is soon lost when the music ends.
  const shrink = FOUND_AT / Math.max(agreement, FOUND_AT);
  mean[0] = shrink * meanX;
  mean[1] = shrink * meanY;

  isFound[0] = agreement >= (isFound[0] ? LOST_AT : FOUND_AT) ? 1 : 0;
  output[0] = count > 0 ? isTonal[0]! | isFound[0] : 0;
}
