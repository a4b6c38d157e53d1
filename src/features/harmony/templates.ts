/** The pitch classes that each chord and each key is expected to sound. */
import { NO_CHORD } from './run/chord.js';
import { PITCH_CLASSES } from './run/pitch-classes.js';

/** Semitones above a note, within the octave, of its first six harmonics. */
const HARMONICS = [0, 0, 7, 0, 4, 7];
/** Each harmonic has this share of the weight of the one before. */
const HARMONIC_DECAY = 0.5;

/** The notes of each kind of chord, as semitones above the root, and the state that it has with a root of C. */
const CHORD_KINDS = [
  { notes: [0, 4, 7], firstState: 0 },
  // A dominant seventh is named by its major triad. Without a template it would pass for a minor chord on its fifth.
  { notes: [0, 4, 7, 10], firstState: 0 },
  { notes: [0, 3, 7], firstState: PITCH_CLASSES },
];
/** A lone note is no chord. Its fit is lowered, so that a chord with one loud note is still a chord. */
const LONE_NOTE_HANDICAP = 0.8;

/** The share of a piece's time that each degree takes (Albrecht and Shanahan, Music Perception 31, 2013). */
const MAJOR_PROFILE = [0.238, 0.006, 0.111, 0.006, 0.137, 0.094, 0.016, 0.214, 0.009, 0.08, 0.008, 0.081];
const CLASSICAL_MINOR_PROFILE = [0.22, 0.006, 0.104, 0.123, 0.019, 0.103, 0.012, 0.214, 0.062, 0.022, 0.061, 0.052];
/** Pop and rock have no leading note in minor, and dwell on the flat seventh. */
const NATURAL_MINOR_PROFILE = [0.2, 0.006, 0.1, 0.155, 0.008, 0.1, 0.008, 0.175, 0.08, 0.01, 0.14, 0.008];
/** Riffs and the blues keep to five notes. Some major third comes from bent notes and from distortion. */
const PENTATONIC_MINOR_PROFILE = [0.26, 0.01, 0.05, 0.15, 0.025, 0.1, 0.02, 0.2, 0.03, 0.015, 0.12, 0.01];

/** Each profile, and the key that it has with a tonic of C. */
const KEY_KINDS = [
  { profile: MAJOR_PROFILE, firstKey: 0 },
  { profile: CLASSICAL_MINOR_PROFILE, firstKey: PITCH_CLASSES },
  { profile: NATURAL_MINOR_PROFILE, firstKey: PITCH_CLASSES },
  { profile: PENTATONIC_MINOR_PROFILE, firstKey: PITCH_CLASSES },
];

/**
 * What a major key and a minor key gain, as correlation, by a triad on each degree that sounds all the time. A major
 * song with many sevenths has the notes of a minor key, but its chords tell.
 */
const CHORDS_OF_KEYS = [
  // IV and V; ii, iii and vi.
  { major: [0, 0, 0, 0, 0, 0.14, 0, 0.14, 0, 0, 0, 0], minor: [0, 0, 0.24, 0, 0.24, 0, 0, 0, 0, 0.24, 0, 0] },
  // V and VII; i and iv.
  { major: [0, 0, 0, 0, 0, 0, 0, 0.08, 0, 0, 0.1, 0], minor: [0.36, 0, 0, 0, 0, 0.07, 0, 0, 0, 0, 0, 0] },
];

export interface ChordTemplate {
  weights: number[];
  /** A triad's number, or NO_CHORD. */
  state: number;
}

export function chordTemplates(): ChordTemplate[] {
  const chords = CHORD_KINDS.flatMap(({ notes, firstState }) =>
    onEveryRoot(soundOf(notes)).map((weights, root) => ({ weights, state: firstState + root })),
  );
  const loneNote = soundOf([0]).map((weight) => LONE_NOTE_HANDICAP * weight);
  return [...chords, ...onEveryRoot(loneNote).map((weights) => ({ weights, state: NO_CHORD }))];
}

export interface KeyProfile {
  /** With a mean of 0 and a length of 1. */
  weights: number[];
  key: number;
}

export function keyProfiles(): KeyProfile[] {
  return KEY_KINDS.flatMap(({ profile, firstKey }) => {
    const sound = withHarmonics(profile);
    const mean = sum(sound) / PITCH_CLASSES;
    const onC = toUnitLength(sound.map((weight) => weight - mean));
    return onEveryRoot(onC).map((weights, tonic) => ({ weights, key: firstKey + tonic }));
  });
}

/** For each key, a weight for each chord. */
export function chordsOfKeys(): number[][] {
  return CHORDS_OF_KEYS.flatMap(({ major, minor }) =>
    major.map((_, tonic) => [...transpose(major, tonic), ...transpose(minor, tonic)]),
  );
}

function soundOf(notes: number[]): number[] {
  const played = Array.from({ length: PITCH_CLASSES }, (_, pitchClass) => (notes.includes(pitchClass) ? 1 : 0));
  return toUnitLength(withHarmonics(played));
}

function withHarmonics(played: number[]): number[] {
  const harmonics = HARMONICS.map((semitones) => transpose(played, semitones));
  return played.map((_, at) => sum(harmonics.map((weights, index) => HARMONIC_DECAY ** index * weights[at]!)));
}

function onEveryRoot(weights: number[]): number[][] {
  return weights.map((_, root) => transpose(weights, root));
}

function transpose(weights: number[], semitones: number): number[] {
  return weights.map((_, at) => weights.at(at - semitones)!);
}

function toUnitLength(weights: number[]): number[] {
  const length = Math.hypot(...weights);
  return weights.map((weight) => weight / length);
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
