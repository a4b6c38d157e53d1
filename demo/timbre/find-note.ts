import { analyze } from 'melstream';
import { peakOf } from '../common/peak.js';
import type { Sound } from '../common/sound.js';
import { noteName } from './note-name.js';

/** C2 and C6: the notes that the bundled networks were trained on. */
const LOWEST_NOTE = 36;
const HIGHEST_NOTE = 84;
const LONGEST_SECONDS = 3;
/** Relative to full scale. A fainter tone is the hum of a room or a cable. */
const FAINTEST_DB = -50;
/** So is one that lies this far under another sound, such as a word. */
const BACKGROUND_DB = 20;
/** A click shows in fewer frames than this. */
const LASTING_FRAMES = 12;

/** A voice wavers, so it must hold a note for longer than a spoken vowel lasts. A plucked note is short, but exact. */
const WAYS_TO_HOLD = [
  { withinSemitones: 1, leastSeconds: 0.7 },
  { withinSemitones: 0.1, leastSeconds: 0.3 },
];
/** A held note outlasts a knock, or a slip of the pitch tracker, of this many frames. */
const LONGEST_SLIP_FRAMES = 3;

/** A note starts where it reaches this share of its peak. */
const ATTACK_LEVEL = 0.1;
/** An attack is often noisy, so it may come this long before the pitch does. */
const LONGEST_ATTACK_SECONDS = 0.25;
const LEAD_IN_SECONDS = 0.02;
const FADE_SECONDS = 0.05;
/** Of every note, so that neither of two drowns the other. */
const PEAK = 0.3;

/** The pitch range is wider than the networks', so that a note outside theirs is named and not misheard. */
const CONFIG = { sampleRate: 16000, stft: { fftSize: 2048, hopSize: 256 }, pitch: { minHz: 26, maxHz: 4300 } };
const HOP_SECONDS = CONFIG.stft.hopSize / CONFIG.sampleRate;

/** One note from its attack on, at a fixed level. */
export interface FoundNote {
  sound: Sound;
  /** Its MIDI number, with a fraction. */
  note: number;
}

interface Frame {
  index: number;
  /** 0 if it has no pitch. */
  note: number;
  rms: number;
}

const weightOf = (frames: readonly Frame[]): number => frames.reduce((sum, { rms }) => sum + rms, 0);

/** The level that the frames keep up for longer than a click. */
function lastingDb(frames: readonly Frame[]): number {
  const loudestFirst = frames.map(({ rms }) => rms).sort((a, b) => b - a);
  return 20 * Math.log10(loudestFirst.slice(0, LASTING_FRAMES).at(-1) ?? 0);
}

/** Of the unbroken runs of frames that stay near one pitch, the one with the most sound in it. */
function strongestRun(frames: readonly Frame[], withinSemitones: number): Frame[] {
  const runs: Frame[][] = [];
  for (const { note } of frames.filter((frame) => frame.note > 0)) {
    let lastIndex = -Infinity;
    for (const frame of frames.filter((other) => Math.abs(other.note - note) <= withinSemitones)) {
      if (frame.index - lastIndex > 1 + LONGEST_SLIP_FRAMES) runs.push([]);
      runs.at(-1)!.push(frame);
      lastIndex = frame.index;
    }
  }
  return runs.reduce((best, run) => (weightOf(run) > weightOf(best) ? run : best), []);
}

function findHeldFrames(frames: readonly Frame[]): Frame[] | undefined {
  for (const { withinSemitones, leastSeconds } of WAYS_TO_HOLD) {
    const run = strongestRun(frames, withinSemitones);
    if (run.length * HOP_SECONDS >= leastSeconds) return run;
  }
  return undefined;
}

/** The second at which a held note starts. It is sought backwards, so a click before a pause is no part of it. */
function findAttack({ samples, rate }: Sound, held: readonly Frame[]): number {
  const peakAt = (hop: number): number =>
    peakOf(samples.subarray(hop * HOP_SECONDS * rate, (hop + 1) * HOP_SECONDS * rate));
  const threshold = ATTACK_LEVEL * Math.max(...held.map(({ index }) => peakAt(index)));
  let hop = held.find(({ index }) => peakAt(index) >= threshold)!.index;
  const earliestHop = Math.max(0, hop - LONGEST_ATTACK_SECONDS / HOP_SECONDS);
  while (hop > earliestHop && peakAt(hop - 1) >= threshold) hop--;
  return hop * HOP_SECONDS;
}

function cutOut(sound: Sound, held: readonly Frame[]): Sound {
  const { name, samples, rate } = sound;
  const start = Math.max(0, findAttack(sound, held) - LEAD_IN_SECONDS);
  const end = Math.min(start + LONGEST_SECONDS, held.at(-1)!.index * HOP_SECONDS + FADE_SECONDS);
  const cut = samples.slice(start * rate, end * rate);
  const gain = PEAK / peakOf(cut);
  const fadeAt = (at: number): number => Math.min(1, (cut.length - at) / (FADE_SECONDS * rate));
  return { name, samples: cut.map((sample, at) => sample * gain * fadeAt(at)), rate };
}

/** Finds the held note in a sound. If it has none that the page can play, the error tells the visitor why. */
export function findNote(sound: Sound): FoundNote {
  const { name, samples, rate } = sound;
  const analysis = analyze(samples, rate, { features: ['note', 'rms'], config: CONFIG });
  const frames = Array.from(analysis.note.data, (note, index) => ({ index, note, rms: analysis.rms.data[index]! }));

  const soundDb = lastingDb(frames);
  if (soundDb < FAINTEST_DB) {
    throw new Error(`There is only silence or a faint sound in ${name}. Use a louder note, or move closer.`);
  }
  const held = findHeldFrames(frames);
  if (!held || lastingDb(held) < Math.max(FAINTEST_DB, soundDb - BACKGROUND_DB)) {
    throw new Error(`There is no held note in ${name}. Sing or play one steady note for a second or more.`);
  }
  const { note } = [...held].sort((a, b) => a.note - b.note)[held.length >> 1]!;
  if (Math.round(note) < LOWEST_NOTE || Math.round(note) > HIGHEST_NOTE) {
    const range = `${noteName(LOWEST_NOTE)} to ${noteName(HIGHEST_NOTE)}`;
    const remedy = note < LOWEST_NOTE ? 'higher' : 'lower';
    throw new Error(`The note in ${name} is ${noteName(note)}. This page takes ${range}, so use a ${remedy} one.`);
  }
  return { sound: cutOut(sound, held), note };
}
