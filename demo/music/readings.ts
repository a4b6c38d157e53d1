import { chordName, type Frame, keyName } from 'melstream';
import { find } from '../common/page.js';

export const READ = ['tempo', 'beatConfidence', 'key', 'keyConfidence', 'chord', 'chordConfidence'] as const;

export const NO_READINGS = { tempo: 0, beatConfidence: 0, key: -1, keyConfidence: 0, chord: -1, chordConfidence: 0 };

export function showReadings(frame: Pick<Frame, (typeof READ)[number]>): void {
  show('#tempo', frame.tempo > 0 ? frame.tempo.toFixed(0) : '', frame.beatConfidence);
  show('#key', keyName(frame.key), frame.keyConfidence);
  show('#chord', chordName(frame.chord, frame), frame.chordConfidence);
}

function show(panel: string, name: string, confidence: number): void {
  const value = find(`${panel} .value`);
  const text = name.replace('#', '♯').replace('b', '♭') || '–';
  if (value.textContent !== text) value.textContent = text;
  find<HTMLMeterElement>(`${panel} meter`).value = confidence;
}
