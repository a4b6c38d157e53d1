import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import { HALFWAY_TAPS } from '../assembly/limits.js';
import { ALL, type Candidates } from './candidates.js';
import { type Comb, LAGS } from './residue.js';
import { AGREEING_SEMITONES, HALF_OCTAVE, HELD_PITCH, NEW_PITCH, WHOLE_CONFIDENCE, WHOLE_PITCH } from './succession.js';
import { type Choice, OCTAVE } from './track.js';

/**
 * Decides whether the residue holds a new note. If the whole sound does not show that note yet, it replaces the choice.
 */
export interface NewNoteStep {
  op: 'newNote';
  choice: Choice;
  /** The residue's. */
  candidates: Candidates;
  residueEnergy: Float32Array;
  /** The whole sound's energy, and the factor that scales it to the residue's window. */
  wideEnergy: Float32Array;
  windowShare: number;
  comb: Comb;
  held: Float64Array;
  /** Lags in a second. */
  lagRate: number;
  /** What is left of the residue's peak energy after a frame. */
  peakFading: number;
  output: Float64Array;
  /** 1 in a frame whose choice it has replaced. */
  hasReplaced: Int32Array;
}

// The other places in `NewNoteStep.output`.
/** The residue's best pitch in this frame and in the one before, and how well it repeats. */
const PITCH = 3;
const LAST_PITCH = 4;
const CLARITY = 5;
const PEAK_ENERGY = 6;
export const NEW_NOTE_SIZE = 7;

/** A period that is twice as long must leave half as much unexplained, beyond this share. */
const UNEXPLAINED_FLOOR = 0.05;
/** The comb favours the harmonics of a near note, so a leap of more than an octave is doubted, by so many octaves. */
const FAR_SEMITONES = 12.5;
const FAR_COST = 1.5;

/** The least interval between two notes, and the most between two readings of one. */
const STEP_SEMITONES = 0.7;
const SAME_SEMITONES = 0.5;
/** How well a new note must repeat: to count at once, in its second frame, and from then on. */
const SUDDEN_CLARITY = 0.92;
const STEADY_CLARITY = 0.84;
const LASTING_CLARITY = 0.7;
/** In its second frame, if the whole sound has not moved. */
const UNMOVED_CLARITY = 0.9;
/** To count at once, the residue must also have this share of the sound's energy. */
const SUDDEN_SHARE = 0.15;
/** The knock of a hammer or a guitar's body has a pitch too, but it soon falls under this share of its peak. */
const LEAST_OF_PEAK = 0.3;
/** The whole sound keeps its say if it is this much clearer; or, with a far higher pitch, no more than this less clear. */
const CLEARER = 0.05;
const LESS_CLEAR = 0.12;
/** In semitones: the whole sound trails a glide by a frame's change and this margin, up to a limit. */
const GLIDE_MARGIN = 0.15;
const LONGEST_TRAIL = 1.2;

export function newNote(step: NewNoteStep): void {
  const { choice, output } = step;
  output[WHOLE_PITCH] = 12 * choice.details[OCTAVE]!;
  output[WHOLE_CONFIDENCE] = choice.confidence[0]!;
  const peakEnergy = output[PEAK_ENERGY]! < SMOOTHER_FLOOR ? 0 : step.peakFading * output[PEAK_ENERGY]!;
  output[PEAK_ENERGY] = Math.max(peakEnergy, step.residueEnergy[0]!);
  pickCandidate(step);

  // Every test runs in every frame. A function that is seldom called stays with the interpreter, which allocates.
  const isClear = standsOut(step);
  const isCredible = !isOverruled(step);
  const isNeeded = isHidden(step);
  const isNew = output[PITCH]! > 0 && choice.hz[0]! > 0 && isClear && isCredible;
  output[NEW_PITCH] = isNew ? output[PITCH]! : 0;
  step.hasReplaced[0] = isNew && isNeeded ? 1 : 0;
  if (!step.hasReplaced[0]) return;
  choice.details[OCTAVE] = output[PITCH]! / 12;
  choice.hz[0] = Math.exp(Math.LN2 * choice.details[OCTAVE]!);
  choice.confidence[0] = output[CLARITY]!;
}

function pickCandidate({ candidates, comb, held, lagRate, output }: NewNoteStep): void {
  const { counts, periods, wide } = candidates;
  output[LAST_PITCH] = output[PITCH]!;
  output[PITCH] = 0;
  let bestScore = Number.NEGATIVE_INFINITY;
  for (let place = 0; place < counts[ALL]!; place++) {
    // Where the similarity is cut off, it only seems to have a peak.
    if (periods[place]! > comb.sizes[LAGS]! - HALFWAY_TAPS) continue;
    const octave = Math.LOG2E * Math.log(lagRate / periods[place]!);
    const farCost = 12 * octave - held[HELD_PITCH]! > FAR_SEMITONES ? FAR_COST : 0;
    const score = octave - Math.LOG2E * Math.log(1 + UNEXPLAINED_FLOOR - wide[place]!) - farCost;
    if (score <= bestScore) continue;
    bestScore = score;
    output[PITCH] = 12 * octave;
    output[CLARITY] = wide[place]!;
  }
}

/** Whether the residue is a clear note, and not what a vibrato or a change of tone leaves of the held one. */
function standsOut({ residueEnergy, wideEnergy, windowShare, held, output }: NewNoteStep): boolean {
  if (isHarmonic(output, PITCH, held, HELD_PITCH)) return false;
  if (residueEnergy[0]! < LEAST_OF_PEAK * output[PEAK_ENERGY]!) return false;

  const clarity = output[CLARITY]!;
  const isSteady = Math.abs(output[PITCH]! - output[LAST_PITCH]!) < SAME_SEMITONES;
  if (isSteady && output[NEW_PITCH]! > 0) return clarity > LASTING_CLARITY;
  // While the whole sound stays at the held note, the residue may be just the scrape of a bow or a voice's roughness.
  const isUnmoved = Math.abs(output[WHOLE_PITCH]! - held[HELD_PITCH]!) < AGREEING_SEMITONES;
  if (isSteady) return clarity > (isUnmoved ? UNMOVED_CLARITY : STEADY_CLARITY);
  return clarity > SUDDEN_CLARITY && residueEnergy[0]! > SUDDEN_SHARE * windowShare * wideEnergy[0]!;
}

/** Whether the whole sound's own pitch is the more credible. */
function isOverruled({ held, output }: NewNoteStep): boolean {
  const lead = output[WHOLE_CONFIDENCE]! - output[CLARITY]!;
  const interval = output[PITCH]! - output[WHOLE_PITCH]!;
  // After a small step, the comb lets the high harmonics of the same note through.
  const isUpperPartial = interval > FAR_SEMITONES && lead > 0;
  if (Math.abs(output[WHOLE_PITCH]! - held[HELD_PITCH]!) < 1) return isUpperPartial;
  if (interval < -HALF_OCTAVE) return lead > -LESS_CLEAR;
  // A subharmonic of the new note comes of the mixture only if it is one of the held note too.
  const isFundamental =
    output[NEW_PITCH] === 0 && interval > HALF_OCTAVE && isHarmonic(output, PITCH, output, WHOLE_PITCH);
  return lead > CLEARER || (isFundamental && !isHarmonic(held, HELD_PITCH, output, WHOLE_PITCH));
}

/** Whether the whole sound fails to show the new note. In a glide it only trails the residue, by less than a frame. */
function isHidden({ output }: NewNoteStep): boolean {
  const distance = Math.abs(output[PITCH]! - output[WHOLE_PITCH]!);
  if (distance < AGREEING_SEMITONES && output[WHOLE_CONFIDENCE]! < output[CLARITY]! - LESS_CLEAR) return true;
  return distance > Math.min(Math.abs(output[PITCH]! - output[LAST_PITCH]!) + GLIDE_MARGIN, LONGEST_TRAIL);
}

/** Whether one pitch is near the other, or near one of its harmonics. They come by place, as a number could be boxed. */
function isHarmonic(upper: Float64Array, upperPlace: number, lower: Float64Array, lowerPlace: number): boolean {
  const ratio = Math.exp((Math.LN2 * (upper[upperPlace]! - lower[lowerPlace]!)) / 12);
  return Math.abs(12 * Math.LOG2E * Math.log(ratio / Math.max(Math.round(ratio), 1))) < STEP_SEMITONES;
}
