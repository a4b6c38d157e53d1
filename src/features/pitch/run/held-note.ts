import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import { DELAY_TAPS, GROUP_SIZE, HALFWAY_TAPS } from '../assembly/limits.js';
import { type Comb, DELAY, LAGS } from './residue.js';
import { AGREEING_SEMITONES, HALF_OCTAVE, HELD_PITCH, NEW_PITCH, WHOLE_CONFIDENCE, WHOLE_PITCH } from './succession.js';

/** Follows the note that is being held, and tunes the next frame's comb to it. */
export interface HeldNoteStep {
  op: 'heldNote';
  /** The output of a `NewNoteStep`. */
  found: Float64Array;
  residueEnergy: Float32Array;
  wideEnergy: Float32Array;
  windowShare: number;
  lagRate: number;
  mostLags: number;
  hopSeconds: number;
  /** The share that one frame has in the held pitch, and in a usual residue that falls. One that rises grows by this. */
  pitchLearning: number;
  usualLearning: number;
  usualGrowth: number;
  held: Float64Array;
  comb: Comb;
}

// The other places in `HeldNoteStep.held`.
const HELD_SECONDS = 1;
/** The energy that the comb has been leaving of it: noise, vibrato and the echoes of older notes. */
const USUAL_ENERGY = 2;
/** The latest pitch of a new note that sounds over it, or 0; and for how long the whole sound has agreed with that. */
const SUCCESSOR = 3;
const AGREED_SECONDS = 4;
/** For how long neither note has been heard. */
const LOST_SECONDS = 5;
export const HELD_NOTE_SIZE = 6;

/** A frame holds the note if it is this clear, and this near. */
const HOLDING_CONFIDENCE = 0.8;
const HOLDING_SEMITONES = 0.35;
/** A pitch that has held for less is no note that could ring on. */
const LEAST_HELD_SECONDS = 0.04;
/** A new note is cancelled in its turn, once the whole sound has shown it this clearly for this long. */
const HANDOVER_CONFIDENCE = 0.9;
const HANDOVER_SECONDS = 0.025;
/** A held note is remembered through an attack that is this long, and a new one through a lapse that is this long. */
const ATTACK_SECONDS = 0.05;
const LAPSE_SECONDS = 0.015;

/** The residue is searched only if it has this share of the sound's energy, and so many times its usual energy. */
const LEAST_SHARE = 0.04;
const LEAST_RISE = 3;
/** It is searched down to just over an octave under the held note. */
const MOST_PERIODS = 2.2;

export function heldNote(step: HeldNoteStep): void {
  const { found, held } = step;
  const isNear = Math.abs(found[WHOLE_PITCH]! - held[HELD_PITCH]!) < HOLDING_SEMITONES;
  const isHeld = held[SUCCESSOR] === 0 && isNear && found[WHOLE_CONFIDENCE]! > HOLDING_CONFIDENCE;
  followSuccessor(step);
  if (found[NEW_PITCH] === 0) {
    if (isHeld) followHeld(step);
    else waitForNote(step);
  }
  tuneComb(step);
}

function followHeld(step: HeldNoteStep): void {
  const { found, held } = step;
  const energy = step.residueEnergy[0]! + SMOOTHER_FLOOR;
  const usual = held[HELD_SECONDS] === 0 ? energy : held[USUAL_ENERGY]!;
  held[USUAL_ENERGY] =
    energy > usual ? Math.min(energy, step.usualGrowth * usual) : usual + step.usualLearning * (energy - usual);
  held[HELD_PITCH]! += step.pitchLearning * (found[WHOLE_PITCH]! - held[HELD_PITCH]!);
  held[HELD_SECONDS]! += step.hopSeconds;
  held[LOST_SECONDS] = 0;
}

function followSuccessor({ found, held, hopSeconds }: HeldNoteStep): void {
  const isNear = Math.abs(found[WHOLE_PITCH]! - found[NEW_PITCH]!) < AGREEING_SEMITONES;
  const agrees = isNear && found[WHOLE_CONFIDENCE]! > HANDOVER_CONFIDENCE;
  if (found[NEW_PITCH] === 0) return;
  held[SUCCESSOR] = found[NEW_PITCH]!;
  held[AGREED_SECONDS] = agrees ? held[AGREED_SECONDS]! + hopSeconds : 0;
  held[LOST_SECONDS] = 0;
  if (held[AGREED_SECONDS]! < HANDOVER_SECONDS) return;
  held.fill(0);
  held[HELD_PITCH] = found[WHOLE_PITCH]!;
}

function waitForNote({ found, held, hopSeconds }: HeldNoteStep): void {
  const successor = held[SUCCESSOR]!;
  held[LOST_SECONDS]! += hopSeconds;
  const isWaiting = held[LOST_SECONDS]! <= (successor > 0 ? LAPSE_SECONDS : ATTACK_SECONDS);
  if (isWaiting && held[HELD_SECONDS]! >= LEAST_HELD_SECONDS) return;

  // Far under the successor, the whole sound's pitch is a subharmonic.
  const isNote = found[WHOLE_CONFIDENCE]! > HOLDING_CONFIDENCE && found[WHOLE_PITCH]! > successor - HALF_OCTAVE;
  held.fill(0);
  held[HELD_PITCH] = isNote ? found[WHOLE_PITCH]! : successor;
}

function tuneComb({ held, comb, lagRate, mostLags, wideEnergy, windowShare }: HeldNoteStep): void {
  const period = lagRate * Math.exp((-Math.LN2 * held[HELD_PITCH]!) / 12);
  comb.sizes[LAGS] = 0;
  if (period < DELAY_TAPS || period > mostLags - DELAY_TAPS) return;

  // Lagrange's interpolation.
  const delay = Math.floor(period) + 1 - DELAY_TAPS / 2;
  for (let tap = 0; tap < DELAY_TAPS; tap++) {
    let weight = 1;
    for (let other = 0; other < DELAY_TAPS; other++) {
      if (other !== tap) weight *= (period - delay - other) / (tap - other);
    }
    comb.weights[tap] = weight;
  }
  comb.sizes[DELAY] = delay;
  comb.sizes[LAGS] = Math.min(GROUP_SIZE * Math.ceil((MOST_PERIODS * period + HALFWAY_TAPS) / GROUP_SIZE), mostLags);

  const risenEnergy = held[SUCCESSOR] === 0 ? LEAST_RISE * held[USUAL_ENERGY]! : 0;
  const leastEnergy = Math.max(LEAST_SHARE * windowShare * wideEnergy[0]!, risenEnergy, SMOOTHER_FLOOR);
  comb.leastEnergy[0] = held[HELD_SECONDS]! < LEAST_HELD_SECONDS ? Number.POSITIVE_INFINITY : leastEnergy;
}
