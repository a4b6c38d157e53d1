import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import { PITCH_CLASSES } from './pitch-classes.js';

export const KEYS = 24;
export const TRIADS = 24;
/** Less music than this names no key. */
const LEAST_SECONDS = 1;
/** So long without a note is the end of a piece, and no rest within it. */
const PAUSE_SECONDS = 5;
/** After that its key still stands this long, unless another is found, so that a recording may end in applause. */
const LINGER_SECONDS = 10;
/** After much music, a key that scores better by 0.1 is e^1.2, or 3.3 times, as likely. */
const SHARPNESS = 12;
/** After this much music, which is a few chords, the sharpness is half of that. */
const HALF_SURE_SECONDS = 5;
/**
 * Am F C G and C G Am F have the same notes. Between such a key and its relative, the chord that opened the piece
 * counts as this much correlation. That is the first chord to last for so many frames.
 */
const OPENING_BONUS = 0.13;
const OPENING_FRAMES = 5;
/** A bass that plays nothing but the tonic counts as about this much correlation. */
const BASS_WEIGHT = 0.1;
/** Major keys gain more by their chords. */
const MAJOR_HANDICAP = 0.03;

/**
 * Scores each key by the correlation of its profile with the pitch classes heard so far (Krumhansl and Schmuckler's
 * method), and adds what the bass and the chords say for it.
 */
export interface KeyStep {
  op: 'key';
  pitchClasses: Float32Array;
  bassClasses: Float32Array;
  hasNotes: Int32Array;
  chord: Float32Array;
  /** Rows of 12, with a mean of 0 and a length of 1; and the key that each stands for. */
  profiles: Float32Array;
  keys: Int32Array;
  /** For each key, what it gains by each chord. */
  chordWeights: Float32Array;
  hopSeconds: number;
  /** The share of the past that each frame keeps. */
  retention: number;
  /** The sums of the pitch classes, the seconds of each chord, and the seconds of music in all. They fade alike. */
  heard: Float64Array;
  heardBass: Float64Array;
  chordSeconds: Float64Array;
  heardSeconds: Float64Array;
  pauseSeconds: Float64Array;
  /** Since there was last enough music to name a key. */
  staleSeconds: Float64Array;
  openingChord: Int32Array;
  openingFrames: Int32Array;
  /** Working space. */
  standardized: Float64Array;
  scores: Float64Array;
  key: Float32Array;
  confidence: Float32Array;
}

export function key(step: KeyStep): void {
  remember(step);
  findOpening(step);
  scoreNotes(step);
  scoreBass(step);
  scoreChords(step);

  const { scores } = step;
  let best = 0;
  for (let key = 1; key < KEYS; key++) {
    if (scores[key]! > scores[best]!) best = key;
  }
  const relative = relativeOf(best);
  const opening = step.openingFrames[0] === OPENING_FRAMES ? step.openingChord[0]! : -1;
  scores[best]! += opening === best ? OPENING_BONUS : 0;
  scores[relative]! += opening === relative ? OPENING_BONUS : 0;
  best = scores[relative]! > scores[best]! ? relative : best;

  const seconds = step.heardSeconds[0]!;
  const sharpness = (SHARPNESS * seconds) / (seconds + HALF_SURE_SECONDS);
  let totalOdds = 0;
  for (let key = 0; key < KEYS; key++) totalOdds += Math.exp(sharpness * (scores[key]! - scores[best]!));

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
  const {
    pitchClasses,
    bassClasses,
    hopSeconds,
    retention,
    heard,
    heardBass,
    chordSeconds,
    heardSeconds,
    pauseSeconds,
  } = step;
  const taken = step.hasNotes[0]!;
  pauseSeconds[0] = (1 - taken) * (pauseSeconds[0]! + hopSeconds);
  const keptInPause = pauseSeconds[0] < PAUSE_SECONDS ? 1 : 0;
  const kept = taken ? retention : keptInPause;
  for (let at = 0; at < PITCH_CLASSES; at++) {
    heard[at] = kept * heard[at]! + taken * pitchClasses[at]!;
    heardBass[at] = kept * heardBass[at]! + taken * bassClasses[at]!;
  }
  for (let chord = 0; chord < TRIADS; chord++) {
    const seconds = chord === step.chord[0] ? hopSeconds : 0;
    chordSeconds[chord] = kept * chordSeconds[chord]! + taken * (seconds + SMOOTHER_FLOOR);
  }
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

/** Takes the mean off, and scales to a length of 1. */
function standardize(sums: Float64Array, output: Float64Array): void {
  let mean = 0;
  for (let at = 0; at < PITCH_CLASSES; at++) mean += sums[at]! / PITCH_CLASSES;
  let squares = 0;
  for (let at = 0; at < PITCH_CLASSES; at++) squares += (sums[at]! - mean) * (sums[at]! - mean);
  const length = Math.sqrt(squares + SMOOTHER_FLOOR);
  for (let at = 0; at < PITCH_CLASSES; at++) output[at] = (sums[at]! - mean) / length;
}

function scoreNotes({ heard, standardized, profiles, keys, scores }: KeyStep): void {
  standardize(heard, standardized);
  scores.fill(-1);
  for (let row = 0; row < keys.length; row++) {
    let correlation = 0;
    for (let at = 0; at < PITCH_CLASSES; at++) correlation += profiles[row * PITCH_CLASSES + at]! * standardized[at]!;
    const key = keys[row]!;
    scores[key] = Math.max(scores[key]!, correlation);
  }
  for (let key = 0; key < PITCH_CLASSES; key++) scores[key]! -= MAJOR_HANDICAP;
}

function scoreBass({ heardBass, standardized, scores }: KeyStep): void {
  standardize(heardBass, standardized);
  for (let key = 0; key < KEYS; key++) scores[key]! += BASS_WEIGHT * standardized[key % PITCH_CLASSES]!;
}

/** A chord counts by the root of its share of the time, so that several of a key's chords outweigh one long one. */
function scoreChords({ chordSeconds, heardSeconds, chordWeights, scores }: KeyStep): void {
  for (let chord = 0; chord < TRIADS; chord++) {
    const presence = Math.sqrt(chordSeconds[chord]! / (heardSeconds[0]! + SMOOTHER_FLOOR));
    for (let key = 0; key < KEYS; key++) scores[key]! += chordWeights[key * TRIADS + chord]! * presence;
  }
}
