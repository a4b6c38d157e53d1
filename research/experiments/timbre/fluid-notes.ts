// Notes of the FluidR3 General MIDI SoundFont (Frank Wen, MIT), played by FluidSynth.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createResampler } from '../../../src/clip/resample.js';
import { seededRandom } from '../../../test/support/signals.js';

export const RATE = 16000;
const SOUND_FONT = process.env.SOUND_FONT ?? '/usr/share/sounds/sf2/FluidR3_GM.sf2';
/** FluidSynth does not filter when it transposes, so at 16 kHz it would alias. */
const RENDER_RATE = 48000;

const NOTE_MS = 1500;
const HELD_MS = 1200;
/** From one note's start to the next. */
const SLOT_MS = 1600;
/** The wheel's default range is two semitones each way. */
const BEND_CENTRE = 8192;
const BEND_PER_SEMITONE = 4096;

const [NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, BEND, ALL_SOUND_OFF] = [0x80, 0x90, 0xb0, 0xc0, 0xe0, 120];
const END_OF_TRACK = [0xff, 0x2f, 0];

interface Stroke {
  note: number;
  velocity: number;
  /** Semitones out of tune. */
  detune: number;
}

export interface PlayedNote {
  instrument: string;
  note: number;
  samples: Float32Array;
}

/** A MIDI file with a tick of one millisecond: 500 to a beat, at the default 120 beats a minute. */
function midiFile(program: number, strokes: Stroke[]): Buffer {
  const after = (ms: number, ...event: number[]) => [0x80 | (ms >> 7), ms & 0x7f, ...event];
  const events = strokes.flatMap(({ note, velocity, detune }) => {
    const bend = Math.round(BEND_CENTRE + detune * BEND_PER_SEMITONE);
    return [
      ...after(0, BEND, bend & 0x7f, bend >> 7),
      ...after(0, NOTE_ON, note, velocity),
      ...after(HELD_MS, NOTE_OFF, note, 0),
      ...after(SLOT_MS - HELD_MS, CONTROL, ALL_SOUND_OFF, 0),
    ];
  });
  const track = Buffer.from([...after(0, PROGRAM, program), ...events, ...after(0, ...END_OF_TRACK)]);
  const chunk = (name: string, body: Buffer) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(body.length);
    return Buffer.concat([Buffer.from(name), length, body]);
  };
  const [format, tracks, ticksPerBeat] = [
    [0, 0],
    [0, 1],
    [500 >> 8, 500 & 0xff],
  ];
  return Buffer.concat([chunk('MThd', Buffer.from([...format, ...tracks, ...ticksPerBeat])), chunk('MTrk', track)]);
}

function renderStereo(midi: Buffer): Float32Array {
  if (!existsSync(SOUND_FONT)) {
    throw new Error(`${SOUND_FONT} is missing. Install fluidsynth and fluid-soundfont-gm, or set SOUND_FONT.`);
  }
  const folder = mkdtempSync(join(tmpdir(), 'melstream-notes-'));
  try {
    const [input, output] = [join(folder, 'notes.mid'), join(folder, 'notes.raw')];
    writeFileSync(input, midi);
    const flags = `-niq -R 0 -C 0 -g 1 -r ${RENDER_RATE} -T raw -O float -o synth.dynamic-sample-loading=1`;
    execFileSync('fluidsynth', [...flags.split(' '), '-F', output, SOUND_FONT, input], { stdio: 'pipe' });
    return new Float32Array(new Uint8Array(readFileSync(output)).buffer);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const resample = createResampler(RENDER_RATE, { sampleRate: RATE });

/** A SoundFont leaves some keys of some programs empty, and those are dropped. */
function play(program: number, strokes: Stroke[]): PlayedNote[] {
  const stereo = renderStereo(midiFile(program, strokes));
  const notes = strokes.map(({ note }, index) => {
    const start = (index * SLOT_MS * RENDER_RATE) / 1000;
    const mono = new Float32Array((NOTE_MS * RENDER_RATE) / 1000);
    for (let at = 0; at < mono.length; at++) mono[at] = (stereo[2 * (start + at)] + stereo[2 * (start + at) + 1]) / 2;
    return { instrument: `program ${program}`, note, samples: resample(mono) };
  });
  return notes.filter(({ samples }) => samples.some((sample) => Math.abs(sample) > 1e-3));
}

/** Programs 112 to 127 are drums and sound effects. */
const PROGRAMS = Array.from({ length: 112 }, (_, program) => program);
/** One of each family of eight. */
const isHeldOut = (program: number) => program % 8 === 2;

const [C2, C3, B5, C6] = [36, 48, 83, 84];
const NOTES_PER_PROGRAM = 16;
const MOST_DETUNE = 0.25;

/** Random notes from C2 to C6, a little out of tune as real ones are. */
export function trainingNotes(): PlayedNote[] {
  const random = seededRandom(1);
  const stroke = (): Stroke => ({
    note: C2 + Math.floor(random() * (C6 - C2 + 1)),
    velocity: 40 + Math.floor(random() * 88),
    detune: MOST_DETUNE * (random() - random()),
  });
  const programs = PROGRAMS.filter((program) => !isHeldOut(program));
  return programs.flatMap((program) => play(program, Array.from({ length: NOTES_PER_PROGRAM }, stroke)));
}

/** Every fifth note from C3 to B5, of the programs that are never trained on. */
export function heldOutNotes(): PlayedNote[] {
  const strokes: Stroke[] = [];
  for (let note = C3; note <= B5; note += 5) strokes.push({ note, velocity: 90, detune: 0 });
  return PROGRAMS.filter(isHeldOut).flatMap((program) => play(program, strokes));
}
