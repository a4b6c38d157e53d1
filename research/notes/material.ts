// The performances that the network of `notes` learns from, each with its notes.

import { sing } from '../../test/reference/music/singer.js';
import { colouredNoise, inRoom, withNoise } from '../parity/music/conditions.js';
import { type PlayedNote, render } from '../parity/music/notes/melodies.js';
import { type Chance, chance } from './chance.js';
import { oscillate } from './oscillator.js';
import { singWords } from './singer.js';
import { improvise } from './tunes.js';

export const RATE = 32000;
const SECONDS = 30;

export interface Performance {
  samples: Float32Array;
  melody: PlayedNote[];
}

/** General MIDI programs, from 0, by the range in which they play. Those that learners play most come twice or more. */
const PROGRAMS = [
  { lowest: 36, highest: 88, programs: [0, 0, 1, 4, 5, 6, 46, 80, 81] },
  { lowest: 40, highest: 79, programs: [24, 24, 24, 25, 25, 26, 27, 27, 28, 29, 105] },
  { lowest: 28, highest: 57, programs: [32, 33, 33, 34, 35, 38, 43, 58] },
  { lowest: 55, highest: 90, programs: [40, 40, 40, 40, 40, 110, 45, 22, 11, 68, 68] },
  { lowest: 36, highest: 72, programs: [42, 42, 57, 60, 66, 67, 70] },
  { lowest: 50, highest: 82, programs: [41, 41, 56, 56, 59, 64, 65, 65, 69, 71, 71, 21] },
  { lowest: 60, highest: 93, programs: [73, 73, 73, 73, 72, 74, 75, 77, 78, 79] },
  { lowest: 48, highest: 77, programs: [53, 53, 53, 53, 53, 52, 54, 85] },
];
const TAKES = 3;
const SINGERS = 140;
const PLAIN_SINGERS = 40;
const OSCILLATORS = 50;

/** A pianist lifts a key after the next is down, and a guitarist lets a string ring. */
function withOverlaps(melody: PlayedNote[], { scaled }: Chance): PlayedNote[] {
  return melody.map((played, index) => {
    const [next, afterNext] = melody.slice(index + 1);
    if (!afterNext || next.start > played.end) return played;
    return { ...played, end: Math.min(played.end + scaled(0.015, 0.12), next.end) };
  });
}

/** Played faster or slower, as on a tape, the samples have other attacks, vibratos and tunings than they came with. */
function playAtSpeed(written: PlayedNote[], program: number, dice: Chance): Performance {
  const { scaled, happens } = dice;
  const rate = Math.round(RATE * scaled(0.8, 1.25));
  const stretch = rate / RATE;
  const held = happens(0.25) ? withOverlaps(written, dice) : written;
  const samples = render(held, { program, rate, isDry: happens(0.25) });
  const melody = written.map(({ start, end, note, velocity }) => {
    return { start: start * stretch, end: end * stretch, note: note - 12 * Math.log2(stretch), velocity };
  });
  return { samples, melody };
}

function* played(): Generator<Performance> {
  let seed = 10_000;
  for (let take = 0; take < TAKES; take++) {
    for (const { programs, ...range } of PROGRAMS) {
      for (const program of programs) {
        const dice = chance(seed++);
        yield playAtSpeed(improvise(range, SECONDS, 0.09, dice), program, dice);
      }
    }
  }
}

function voiceRange({ between }: Chance) {
  const lowest = Math.round(between(41, 62));
  return { lowest, highest: lowest + 18 };
}

function* sung(): Generator<Performance> {
  for (let index = 0; index < SINGERS; index++) {
    const dice = chance(20_000 + index);
    yield singWords(improvise(voiceRange(dice), SECONDS, 0.13, dice), RATE, dice);
  }
  for (let index = 0; index < PLAIN_SINGERS; index++) {
    const dice = chance(30_000 + index);
    const { between, happens } = dice;
    const melody = improvise(voiceRange(dice), SECONDS, 0.13, dice);
    const vibrato = happens(0.3) ? 0 : between(0, 1.1);
    const scoop = happens(0.5) ? 0 : between(0, 3.2);
    yield { melody, samples: sing(melody, RATE, { vibrato, vibratoHz: between(4.5, 7), scoop }) };
  }
}

function* oscillated(): Generator<Performance> {
  for (let index = 0; index < OSCILLATORS; index++) {
    const dice = chance(40_000 + index);
    const lowest = dice.between(28, 84);
    const melody = improvise({ lowest, highest: lowest + 24 }, SECONDS, 0.075, dice);
    yield { melody, samples: oscillate(melody, RATE, dice) };
  }
}

function harder(samples: Float32Array, { between, happens, pick, random }: Chance): Float32Array {
  const isInRoom = happens(0.6);
  const heard = isInRoom ? inRoom(samples, RATE, random, { echoDb: between(4, 18) }) : samples;
  const noise = colouredNoise(5 * RATE, pick([0, 0.9, 0.98]), random);
  return withNoise(heard, noise, isInRoom ? between(20, 50) : between(8, 35), random);
}

/** Each performance as it was made, and in a room or in noise. */
export function* performances(): Generator<Performance> {
  const dice = chance(1);
  for (const source of [played(), sung(), oscillated()]) {
    for (const { samples, melody } of source) {
      yield { samples, melody };
      yield { samples: harder(samples, dice), melody };
    }
  }
}
