import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import { PITCH_CLASSES } from './pitch-classes.js';

const KEYS = 24;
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

/** Correlates the pitch classes heard so far with the profile of each key (Krumhansl and Schmuckler's method). */
export interface KeyStep {
  op: 'key';
  pitchClasses: Float32Array;
  isTonal: Int32Array;
  /** A row of 12 for each key, with a mean of 0 and a length of 1. */
  profiles: Float32Array;
  hopSeconds: number;
  /** The share of the past that each frame keeps. */
  retention: number;
  /** The sum of the pitch classes, and the seconds of music in it, both fading. */
  heard: Float64Array;
  heardSeconds: Float64Array;
  pauseSeconds: Float64Array;
  /** Since there was last enough music to name a key. */
  staleSeconds: Float64Array;
  /** Working space. */
  correlations: Float64Array;
  key: Float32Array;
  confidence: Float32Array;
}

export function key(step: KeyStep): void {
  remember(step);
  correlate(step);

  const { correlations } = step;
  let best = 0;
  for (let key = 1; key < KEYS; key++) {
    if (correlations[key]! > correlations[best]!) best = key;
  }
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
  const taken = step.isTonal[0]!;
  pauseSeconds[0] = (1 - taken) * (pauseSeconds[0]! + hopSeconds);
  const keptInPause = pauseSeconds[0] < PAUSE_SECONDS ? 1 : 0;
  const kept = taken ? retention : keptInPause;
  for (let at = 0; at < PITCH_CLASSES; at++) heard[at] = kept * heard[at]! + taken * pitchClasses[at]!;
  heardSeconds[0] = kept * heardSeconds[0]! + taken * hopSeconds;
}

function correlate({ heard, profiles, correlations }: KeyStep): void {
  let mean = 0;
  for (let at = 0; at < PITCH_CLASSES; at++) mean += heard[at]! / PITCH_CLASSES;
  let squares = 0;
  for (let at = 0; at < PITCH_CLASSES; at++) squares += (heard[at]! - mean) * (heard[at]! - mean);
  const length = Math.sqrt(squares + SMOOTHER_FLOOR);

  for (let key = 0; key < KEYS; key++) {
    let product = 0;
    for (let at = 0; at < PITCH_CLASSES; at++) product += profiles[key * PITCH_CLASSES + at]! * heard[at]!;
    correlations[key] = product / length;
  }
}
