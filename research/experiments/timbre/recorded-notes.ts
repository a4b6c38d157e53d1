// The test notes that are recordings. docs/research.md says where to get them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createResampler } from '../../../src/clip/resample.js';
import { readRecording } from '../../../test/support/recordings.js';
import { type PlayedNote, RATE } from './fluid-notes.js';

const LONGEST_SECONDS = 4;
const [C3, B5] = [48, 83];
const PITCH_CLASSES = ['C', 'Cs', 'D', 'Ds', 'E', 'F', 'Fs', 'G', 'Gs', 'A', 'As', 'B'];

async function readNote(path: string): Promise<Float32Array> {
  const { samples, rate } = await readRecording(path);
  return createResampler(rate, { sampleRate: RATE })(samples.slice(0, LONGEST_SECONDS * rate));
}

/** Files named as NSynth names them: `instrument-note-velocity`. */
export async function nsynthNotes(folder: string): Promise<PlayedNote[]> {
  const notes: PlayedNote[] = [];
  for (const file of readdirSync(folder).sort()) {
    const [, instrument, note] = /^(\w+)-(\d+)-\d+\.(?:wav|flac)$/.exec(file) ?? [];
    if (instrument) notes.push({ instrument, note: Number(note), samples: await readNote(join(folder, file)) });
  }
  if (notes.length === 0) throw new Error(`${folder} has no file with a name like flute_acoustic_002-060-050.wav.`);
  return notes;
}

/** The notes from C3 to B5 of every tonejs-instrument-NAME-mp3 package in a node_modules folder. */
export async function instrumentNotes(folder: string): Promise<PlayedNote[]> {
  const notes: PlayedNote[] = [];
  for (const name of readdirSync(folder).sort()) {
    const [, instrument] = /^tonejs-instrument-(.+)-mp3$/.exec(name) ?? [];
    if (!instrument) continue;
    for (const file of readdirSync(join(folder, name)).sort()) {
      const [, pitchClass, octave] = /^([A-G]s?)(\d)\.mp3$/.exec(file) ?? [];
      const note = 12 * (Number(octave) + 1) + PITCH_CLASSES.indexOf(pitchClass);
      if (note >= C3 && note <= B5) notes.push({ instrument, note, samples: await readNote(join(folder, name, file)) });
    }
  }
  if (notes.length === 0) throw new Error(`${folder} has no tonejs-instrument-NAME-mp3 package.`);
  return notes;
}
