import { noteName as plainNoteName } from 'melstream';

/** With a true sharp sign: a screen reader says “C number” for “C#”. */
export function noteName(note: number): string {
  return plainNoteName(note).replace('#', '♯');
}
