import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import { PITCH_CLASSES } from './pitch-classes.js';

export const KEYS = 24;
/** Less music than this names no key. */
const LEAST_SECONDS = 1;
/** So long without a note is the end of a piece, and no rest within it. */
const PAUSE_SECONDS = 5;
/** After that its key still stands this long, unless another is found, so that a recording may end in applause. */
const LINGER_SECONDS = 10;
/** After much music, a key that correlates better by 0.1 is e^1.5, or 4.5 times, as likely. */
const SHARPNESS = 15;
/** After this much music, which is a few chords, the sharpness is half of that. */
const HALF_SURE_SECONDS = 5;
/**
 * Am F C G and C G Am F have the same notes. Between such a key and its relative, the chord that opened the piece
 * counts as this much correlation. That is the first chord to last for so many frames.
 */
const OPENING_BONUS = 0.12;
const OPENING_FRAMES = 5;

/** Correlates the pitch classes heard so far with the profile of each key (Krumhansl and Schmuckler's method). */
export interface KeyStep {
  op: 'key';
  pitchClasses: Float32Array;
  hasNotes: Int32Array;
  chord: Float32Array;
  /** Rows of 12, with a mean of 0 and a length of 1; and the key that each stands for. */
  profiles: Float32Array;
  keys: Int32Array;
  hopSeconds: number;
  /** The share of the past that each frame keeps. */
  retention: number;
  /** The sum of the pitch classes, and the seconds of music in it, both fading. */
  heard: Float64Array;
  heardSeconds: Float64Array;
  pauseSeconds: Float64Array;
  /** Since there was last enough music to name a key. */
  staleSeconds: Float64Array;
  openingChord: Int32Array;
  openingFrames: Int32Array;
  /** Working space: the best correlation of each key. */
  correlations: Float64Array;
  key: Float32Array;
  confidence: Float32Array;
}

export function key(step: KeyStep): void {
  remember(step);
  findOpening(step);
  correlate(step);

  const { correlations } = step;
  let best = 0;
  for (let key = 1; key < KEYS; key++) {
    if (correlations[key]! > correlations[best]!) best = key;
  }
  const relative = relativeOf(best);
  const opening = step.openingFrames[0] === OPENING_FRAMES ? step.openingChord[0]! : -1;
  correlations[best]! += opening === best ? OPENING_BONUS : 0;
  correlations[relative]! += opening === relative ? OPENING_BONUS : 0;
  best = correlations[relative]! > correlations[best]! ? relative : best;

  const seconds = step.heardSeconds[0]!;
  const sharpness = (SHARPNESS * seconds) / (seconds + HALF_SURE_SECONDS);
  let totalOdds = 0;
  for (let key = 0; key < KEYS; key++) totalOdds += Math.exp(sharpness * (correlations[key]! - correlations[best]!));

  const { staleSeconds, hopSeconds } = step;
  const isKnown = seconds >= LEAST_SECONDS;
  const probability = 1 / totalOdds;
  const secondsIfStale = staleSeconds[0]! + hopSeconds;
  staleSeconds[0] = isKnown ? 0 : secondsIfStale;
  if (!isKnown && staleSeconds[0] < LINGER_SECONDS) return;
  step.key[0] = isKnown ? best : -1;
  step.confidence[0] = isKnown ? probability : 0;
}

/** Only music makes the past fade, so the key holds through a rest. A long pause clears it. */
function remember(step: KeyStep): void {
  const { pitchClasses, hopSeconds, retention, heard, heardSeconds, pauseSeconds } = step;
  const taken = step.hasNotes[0]!;
  pauseSeconds[0] = (1 - taken) * (pauseSeconds[0]! + hopSeconds);
  const keptInPause = pauseSeconds[0] < PAUSE_SECONDS ? 1 : 0;
  const kept = taken ? retention : keptInPause;
  for (let at = 0; at < PITCH_CLASSES; at++) heard[at] = kept * heard[at]! + taken * pitchClasses[at]!;
  heardSeconds[0] = kept * heardSeconds[0]! + taken * hopSeconds;
}

function findOpening({ chord, pauseSeconds, openingChord, openingFrames }: KeyStep): void {
  if (pauseSeconds[0]! >= PAUSE_SECONDS) openingFrames[0] = 0;
  if (openingFrames[0] === OPENING_FRAMES) return;
  const isHeld = chord[0]! >= 0 && chord[0] === openingChord[0];
  openingFrames[0] = isHeld ? openingFrames[0]! + 1 : 0;
  openingChord[0] = chord[0]!;
}

/** The key of the other mode that has the same notes. */
function relativeOf(key: number): number {
  const relativeMinor = ((key + 9) % PITCH_CLASSES) + PITCH_CLASSES;
  const relativeMajor = (key + 3) % PITCH_CLASSES;
  return key < PITCH_CLASSES ? relativeMinor : relativeMajor;
}

function correlate({ heard, profiles, keys, correlations }: KeyStep): void {
  let mean = 0;
  for (let at = 0; at < PITCH_CLASSES; at++) mean += heard[at]! / PITCH_CLASSES;
  let squares = 0;
  for (let at = 0; at < PITCH_CLASSES; at++) squares += (heard[at]! - mean) * (heard[at]! - mean);
  const length = Math.sqrt(squares + SMOOTHER_FLOOR);

  correlations.fill(-1);
  for (let row = 0; row < keys.length; row++) {
    let product = 0;
    for (let at = 0; at < PITCH_CLASSES; at++) product += profiles[row * PITCH_CLASSES + at]! * heard[at]!;
    const key = keys[row]!;
    correlations[key] = Math.max(correlations[key]!, product / length);
  }
}
