import { type Analysis, analyze } from '../../clip/analyze.js';
import { type Check, describe, isA, number, refuse, refuseInput } from '../../config/check.js';
import { checkClip } from '../learn/clips.js';
import type { TimbreConfig } from './config.js';
import type { TimbreModel } from './model.js';

/** A recording of one note. */
export interface NoteClip {
  /** Mono, in ±1. */
  samples: Float32Array;
  /** Its MIDI number: 60 is middle C. It may have a fraction. */
  note: number;
}

export type NoteAnalysis = Analysis<'magnitude' | 'timbreMfcc' | 'totalAmplitude'>;

/** A piano's keys. */
const [LOWEST_NOTE, HIGHEST_NOTE] = [21, 108];
/** Semitones by which a note may lie outside those that a model was trained on, as one that is out of tune does. */
const RANGE_MARGIN = 1;

export const checkNote: Check = (note, path) => number(LOWEST_NOTE, HIGHEST_NOTE)(note, `${path}, a MIDI number,`);

export function checkNoteClips(clips: readonly NoteClip[]): void {
  if (!Array.isArray(clips)) refuseInput(`notes is ${describe(clips)}. Pass an array of { samples, note }.`);
  if (clips.length === 0) refuseInput('notes is empty. Add at least one.');
  for (const [index, clip] of clips.entries()) {
    const path = `notes[${index}]`;
    if (!isA('Object', clip)) refuseInput(`${path} is ${describe(clip)}. Pass { samples, note }.`);
    checkSound(clip.samples, `${path}.samples`);
    checkNote(clip.note, `${path}.note`);
  }
}

export function checkSound(samples: Float32Array, path: string): void {
  checkClip(samples, path);
  if (samples.every((sample) => sample === 0)) refuseInput(`${path} is silent, so it has no timbre. Record it again.`);
}

export function noteRangeOf(clips: readonly NoteClip[]): TimbreModel['noteRange'] {
  const notes = clips.map(({ note }) => note).sort((a, b) => a - b);
  return [notes[0]!, notes.at(-1)!];
}

/** A network gives no sign that it is guessing, so a note that it never met is refused. */
export function checkNoteInRange(note: number, { noteRange: [lowest, highest], kind }: TimbreModel): void {
  if (note >= lowest - RANGE_MARGIN && note <= highest + RANGE_MARGIN) return;
  const [name, fit] = kind === 'timbreVae' ? ['VAE', 'fitTimbreVae'] : ['decoder', 'fitTimbreDecoder'];
  refuse(
    `The note is ${Number(note.toFixed(2))}, but the ${name} was trained on MIDI notes ${lowest} to ${highest}. ` +
      `Use one of those, or train on more with ${fit}.`,
  );
}

export function analyzeNote(samples: Float32Array, inputRate: number, config: TimbreConfig): NoteAnalysis {
  return analyze(samples, inputRate, { features: ['magnitude', 'timbreMfcc', 'totalAmplitude'], config });
}

/** A network holds some 20 kB for each frame. */
const MAX_FRAMES = 2 ** 14;

export function checkFrameCount(frames: number): void {
  if (frames <= MAX_FRAMES) return;
  refuseInput(`The sound has ${frames} frames, over the limit of ${MAX_FRAMES}. Pass one note at a time.`);
}
