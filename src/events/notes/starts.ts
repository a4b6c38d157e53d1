import { isHarmonic } from './intervals.js';
import { AGES, type Belief } from './network.js';

/** No note starts this soon after the one before. */
const SHORTEST_SPACING = 0.06;

/** The network must be surest of a note that it has only just heard. By the later age, less will do. */
const PROMPT_AGE = 0.03;
const LATE_AGE = 0.05;
/** The probability that is needed at those ages: that a note has begun, and that it repeats the open note. */
const PROMPT_NEWNESS = 0.8;
const LATE_NEWNESS = 0.5;
const PROMPT_REPEAT = 0.92;
const LATE_REPEAT = 0.7;
/** And that its pitch is right. */
const PROMPT_SURENESS = 0.9;
const LATE_SURENESS = 0.3;

/** A leap by an octave or to another harmonic, with no onset, may be a slip of the pitch. It must hold for so long. */
const SLIP_SECONDS = 0.085;
/** An onset counts for a note that starts up to this much later. */
const ATTACK_SECONDS = 0.04;

/** The belief that a note has begun since the last one. */
export interface Newcomer {
  probability: number;
  /** Its expected age in seconds, if it has. */
  age: number;
}

export function weighNewcomer({ ages }: Belief, lastNoteAge: number): Newcomer {
  let probability = 0;
  let ageSum = 0;
  for (const [bin, age] of AGES.entries()) {
    if (age > lastNoteAge - SHORTEST_SPACING) break;
    probability += ages[bin]!;
    ageSum += ages[bin]! * age;
  }
  return { probability, age: probability > 0 ? ageSum / probability : 0 };
}

/** `interval` is in semitones from the open note, and `onsetAge` in seconds. */
export function mayBeSlip({ age }: Newcomer, interval: number, onsetAge: number): boolean {
  return isHarmonic(Math.abs(interval)) && age < SLIP_SECONDS && onsetAge > age + ATTACK_SECONDS;
}

/** Whether to open a note now. A start cannot be taken back, so one in doubt waits for more sound. */
export function isConvincing({ probability, age }: Newcomer, sureness: number, isRepeat: boolean): boolean {
  const lateness = Math.min(Math.max((age - PROMPT_AGE) / (LATE_AGE - PROMPT_AGE), 0), 1);
  const needed = (prompt: number, late: number): number => prompt + lateness * (late - prompt);
  const leastProbability = isRepeat ? needed(PROMPT_REPEAT, LATE_REPEAT) : needed(PROMPT_NEWNESS, LATE_NEWNESS);
  return probability >= leastProbability && sureness >= needed(PROMPT_SURENESS, LATE_SURENESS);
}
