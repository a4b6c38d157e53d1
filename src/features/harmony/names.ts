/** Words for the numbers that `note`, `key` and `chord` give. */
import { describe, refuseInput } from '../../config/check.js';
import { spell } from './spelling.js';

const SHARP_NOTES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];
const NONE = -1;

/**
 * The name and octave of the note nearest to a MIDI number, such as 'C#4'. For 0, which `note` gives when there is
 * no pitch, it is ''.
 *
 * @example
 * noteName(69.2); // 'A4'
 */
export function noteName(note: number): string;
/**
 * The same, spelled to fit a key. A frame that has `key` will do as the second argument.
 *
 * @example
 * noteName(63, { key: 10 }); // 'Eb4', in Bb major
 */
export function noteName(
  note: number,
  context: {
    /** A value of the feature `key`. */
    key: number;
  },
): string;
export function noteName(note: number, context?: unknown): string {
  const key = keyOf(context);
  if (!Number.isFinite(note) || note < 0) {
    refuseInput(`note is ${describe(note)}. Use a MIDI number such as 69, or 0 for none.`);
  }
  if (note === 0) return '';
  const nearest = Math.round(note);
  const name = key === NONE ? SHARP_NOTES[nearest % 12] : spell(nearest % 12, key);
  // The octave is that of the letter, so Cb4 is B3.
  const naturalNote = name === 'Cb' ? nearest + 1 : nearest;
  return `${name}${Math.floor(naturalNote / 12) - 1}`;
}

/**
 * The name of a value of `key`, such as 'Eb major'. For −1 it is ''.
 *
 * @example
 * keyName(21); // 'A minor'
 */
export function keyName(key: number): string {
  checkValue(key, 'key');
  if (key === NONE) return '';
  return `${spell(key % 12, key)} ${key < 12 ? 'major' : 'minor'}`;
}

/**
 * The symbol of a value of `chord`, such as 'Eb' or 'F#m'. For −1 it is ''.
 *
 * @example
 * chordName(21); // 'Am'
 */
export function chordName(chord: number): string;
/**
 * The same, spelled to fit a key. A frame that has `key` will do as the second argument.
 *
 * @example
 * chordName(1, { key: 9 }); // 'C#', in A major
 */
export function chordName(
  chord: number,
  context: {
    /** A value of the feature `key`. */
    key: number;
  },
): string;
export function chordName(chord: number, context?: unknown): string {
  const key = keyOf(context);
  checkValue(chord, 'chord');
  if (chord === NONE) return '';
  return spell(chord % 12, key === NONE ? chord : key) + (chord < 12 ? '' : 'm');
}

/** The key comes in an object because `chords.map(chordName)` passes an index, which is no key. */
function keyOf(context: unknown): number {
  if (typeof context !== 'object' || context === null) return NONE;
  const { key } = context as { key: number };
  checkValue(key, 'key');
  return key;
}

function checkValue(value: number, argument: string): void {
  if (!Number.isInteger(value) || value < NONE || value > 23) {
    refuseInput(`${argument} is ${describe(value)}. Use a whole number from 0 to 23, or -1 for none.`);
  }
}
