// Random melodies whose notes are known, played by sampled instruments.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import toneMidi from '@tonejs/midi';
import { seededRandom } from '../../../../src/random.js';
import { UsageError } from '../../../arguments.js';
import { cachedFolder } from '../../../cache.js';

const SOUND_FONT = process.env.SOUND_FONT ?? '/usr/share/sounds/sf2/FluidR3_GM.sf2';

export interface PlayedNote {
  start: number;
  end: number;
  note: number;
  /** From 0 to 1. */
  velocity: number;
}

export interface Instrument {
  /** In General MIDI, from 0. */
  program: number;
  lowest: number;
  highest: number;
}

export const INSTRUMENTS: Record<string, Instrument> = {
  piano: { program: 0, lowest: 45, highest: 84 },
  guitar: { program: 24, lowest: 40, highest: 76 },
  flute: { program: 73, lowest: 60, highest: 91 },
  voice: { program: 53, lowest: 50, highest: 76 },
  clarinet: { program: 71, lowest: 52, highest: 84 },
  trumpet: { program: 56, lowest: 55, highest: 82 },
  saxophone: { program: 65, lowest: 50, highest: 80 },
  violin: { program: 40, lowest: 55, highest: 88 },
  bass: { program: 33, lowest: 28, highest: 55 },
};

/** In semitones, each as likely as the next: one note in six repeats, and one in twelve leaps an octave. */
const INTERVALS = [0, 0, 1, 1, 2, 2, 2, 3, 4, 5, 7, 12];
const SECONDS_APART = [0.15, 0.2, 0.25, 0.25, 0.3, 0.4, 0.5, 0.8];
const LEGATO_SHARE = 0.6;
const REST_SHARE = 0.1;
const REST_SECONDS = 0.4;
/** A player needs about this long to tongue, bow or strike again. */
const BREAK_SECONDS = 0.05;

export function compose({ lowest, highest }: Instrument, count: number, seed: number): PlayedNote[] {
  const random = seededRandom(seed);
  const pick = (choices: number[]) => choices[Math.floor(random() * choices.length)];
  const melody: PlayedNote[] = [];
  let note = Math.round((lowest + highest) / 2);
  let start = 0.5;
  while (melody.length < count) {
    const step = pick(INTERVALS) * pick([-1, 1]);
    const next = note + step < lowest || note + step > highest ? note - step : note + step;
    const seconds = pick(SECONDS_APART);
    const isLegato = next !== note && random() < LEGATO_SHARE;
    melody.push({
      start,
      end: start + seconds - (isLegato ? 0 : BREAK_SECONDS),
      note,
      velocity: 0.55 + 0.3 * random(),
    });
    start += seconds + (random() < REST_SHARE ? REST_SECONDS : 0);
    note = next;
  }
  return melody;
}

export interface Synthesiser {
  program: number;
  soundFont?: string;
  rate: number;
  /** Without FluidSynth's own reverb. */
  isDry?: boolean;
}

/** The melody in mono, from FluidSynth. */
export function render(
  melody: PlayedNote[],
  { program, soundFont = SOUND_FONT, rate, isDry }: Synthesiser,
): Float32Array {
  if (!existsSync(soundFont))
    throw new UsageError(`There is no ${soundFont}. Install fluidsynth and fluid-soundfont-gm, or set SOUND_FONT.`);
  const midi = new toneMidi.Midi();
  const track = midi.addTrack();
  track.instrument.number = program;
  for (const { start, end, note, velocity } of melody) {
    track.addNote({ midi: note, time: start, duration: end - start, velocity });
  }
  const score = midi.toArray();

  const flags = ['-niq', '--gain=1', `--sample-rate=${rate}`, `--reverb=${isDry ? 0 : 1}`, '--audio-file-type=raw'];
  const folder = cachedFolder('melody', [score, soundFont, ...flags], (draft) => {
    writeFileSync(join(draft, 'melody.mid'), score);
    const files = ['--fast-render=melody.raw', soundFont, 'melody.mid'];
    execFileSync('fluidsynth', [...flags, '-o', 'synth.dynamic-sample-loading=1', ...files], { cwd: draft });
  });
  const stereo = new Int16Array(new Uint8Array(readFileSync(join(folder, 'melody.raw'))).buffer);
  return new Float32Array(stereo.length / 2).map((_, at) => (stereo[2 * at] + stereo[2 * at + 1]) / 2 ** 16);
}
