import { expose } from 'comlink';
import { type Analysis, analyze } from 'melstream';
import { encodeTimbre, mixTimbres, renderTimbre, type TimbreCode, timbreConfig } from 'melstream/timbre';
import type { Sound } from '../common/sound.js';

/** A sound, and its picture. */
export interface Shown {
  sound: Sound;
  spectrum: Analysis<'magnitude'>;
}

export interface Encoded extends Shown {
  code: TimbreCode;
}

const LONGEST_SECONDS = 3;
/** A note starts where it first reaches this share of its peak. */
const ATTACK_LEVEL = 0.1;
const LEAD_IN_SECONDS = 0.02;
const FADE_SECONDS = 0.05;
/** Leaves room for a chord. */
const PEAK = 0.3;

/** The note from its attack on, at a fixed level, so that two of them line up and neither drowns the other. */
function cutOutNote({ name, samples, rate }: Sound): Sound {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  if (peak === 0) throw new Error('There is only silence. Check that the microphone is on, or take another sound.');
  const attack = samples.findIndex((sample) => Math.abs(sample) >= ATTACK_LEVEL * peak);
  const start = Math.max(0, attack - Math.round(LEAD_IN_SECONDS * rate));
  const note = samples.slice(start, start + LONGEST_SECONDS * rate);
  const gainAt = (at: number): number => (PEAK / peak) * Math.min(1, (note.length - at) / (FADE_SECONDS * rate));
  return { name, samples: note.map((sample, at) => sample * gainAt(at)), rate };
}

function show(sound: Sound): Shown {
  return { sound, spectrum: analyze(sound.samples, sound.rate, { features: ['magnitude'], config: timbreConfig }) };
}

const studio = {
  encode(recording: Sound): Encoded {
    try {
      const sound = cutOutNote(recording);
      return { ...show(sound), code: encodeTimbre(sound.samples, sound.rate) };
    } catch (error) {
      throw new Error(`${recording.name}: ${(error as Error).message}`);
    }
  },

  render(first: TimbreCode, second: TimbreCode, amount: number, note: number): Shown {
    const { samples, sampleRate } = renderTimbre(mixTimbres(first, second, amount), { note });
    return show({ name: 'The blend', samples, rate: sampleRate });
  },
};

export type Studio = typeof studio;
expose(studio);
