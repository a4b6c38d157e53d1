const PITCH_CLASSES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

/** The name of the nearest key: 60 is C4. */
export function noteName(note: number): string {
  const key = Math.round(note);
  return `${PITCH_CLASSES[key % 12]}${Math.floor(key / 12) - 1}`;
}
