/** Words for the numbers that `note`, `key` and `chord` give. */
import { describe, refuseInput } from '../../config/check.js';

const NOTES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];
/** Each is spelled as the key with the fewest sharps or flats. */
const MAJOR_ROOTS = ['C', 'Db', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'];
const MINOR_ROOTS = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'G#', 'A', 'Bb', 'B'];

/**
 * The name and octave of the note nearest to a MIDI number, such as 'C#4'. For 0, which `note` gives when there is
 * no pitch, it is ''.
 *
 * @example
 * noteName(69.2); // 'A4'
 */
export function noteName(note: number): string {
  if (!Number.isFinite(note) || note < 0) {
    refuseInput(`note is ${describe(note)}. Use a MIDI number such as 69, or 0 for none.`);
  }
  if (note === 0) return '';
  const nearest = Math.round(note);
  const octave = Math.floor(nearest / 12) - 1;
  return `${NOTES[nearest % 12]}${octave}`;
}

/**
 * The name of a value of `key`, such as 'Eb major'. For −1 it is ''.
 *
 * @example
 * keyName(21); // 'A minor'
 */
export function keyName(key: number): string {
  return nameOf(key, 'key', ' major', ' minor');
}

/**
 * The symbol of a value of `chord`, such as 'Eb' or 'F#m'. For −1 it is ''.
 *
 * @example
 * chordName(21); // 'Am'
 */
export function chordName(chord: number): string {
  return nameOf(chord, 'chord', '', 'm');
}

function nameOf(value: number, argument: string, majorSuffix: string, minorSuffix: string): string {
  if (!Number.isInteger(value) || value < -1 || value > 23) {
    refuseInput(`${argument} is ${describe(value)}. Use a whole number from 0 to 23, or -1 for none.`);
  }
  if (value === -1) return '';
  return value < 12 ? MAJOR_ROOTS[value] + majorSuffix : MINOR_ROOTS[value - 12] + minorSuffix;
}
