import { expose } from 'comlink';
import { type Analysis, analyze } from 'melstream';
import { encodeTimbre, mixTimbres, renderTimbre, type TimbreCode, timbreConfig } from 'melstream/timbre';
import type { Sound } from '../common/sound.js';
import { findNote } from './find-note.js';

/** A sound, and its picture. */
export interface Shown {
  sound: Sound;
  spectrum: Analysis<'magnitude'>;
}

export interface Encoded extends Shown {
  code: TimbreCode;
}

function show(sound: Sound): Shown {
  return { sound, spectrum: analyze(sound.samples, sound.rate, { features: ['magnitude'], config: timbreConfig }) };
}

const studio = {
  encode(recording: Sound): Encoded {
    const { sound, note } = findNote(recording);
    return { ...show(sound), code: encodeTimbre(sound.samples, sound.rate, { note }) };
  },

  render(first: TimbreCode, second: TimbreCode, amount: number, note: number): Shown {
    const { samples, sampleRate } = renderTimbre(mixTimbres(first, second, amount), { note });
    return show({ name: 'The blend', samples, rate: sampleRate });
  },
};

export type Studio = typeof studio;
expose(studio);
