import { chordName, type Frame, keyName } from 'melstream';
import { find, showText } from '../common/page.js';

export const READ = ['tempo', 'beatConfidence', 'key', 'keyConfidence', 'chord', 'chordConfidence'] as const;

export function showReadings(frame: Pick<Frame, (typeof READ)[number]>): void {
  show('#tempo', frame.tempo > 0 ? frame.tempo.toFixed(0) : '', frame.beatConfidence);
  show('#key', keyName(frame.key), frame.keyConfidence);
  show('#chord', chordName(frame.chord, frame), frame.chordConfidence);
}

function show(panel: string, name: string, confidence: number): void {
  showText(`${panel} .value`, name.replace('#', '♯').replace('b', '♭') || '–');
  find<HTMLMeterElement>(`${panel} meter`).value = confidence;
}
