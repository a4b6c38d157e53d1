// The rules are those of mir_eval's key.weighted_score and chord.majmin.

import { analyze, keyName } from '../../../../src/index.js';
import type { Rows } from './excerpts.js';
import type { Task } from './task.js';

const STEP_SECONDS = 0.01;
const NONE = -1;
const LETTERS = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
const MAJOR_QUALITIES = ['maj', '7', 'maj7', 'maj6', '9', 'maj9', '11', '13', 'maj13'];
const MINOR_QUALITIES = ['min', 'min7', 'minmaj7', 'min6', 'min9', 'min11', 'min13'];

/** A reference holds a key, such as "F# minor". Its chords have a start, an end and a label, such as "D:7". */
export const keys: Task = ({ samples, rate, reference }) => {
  const { times, info, key, chord } = analyze(samples, rate, { features: ['key', 'chord'] });
  const [tonic, mode] = reference()[0][0].split(' ');
  const foundKey = key.data.at(-1);
  const weighted = keyScore(pitchClassOf(tonic) + (mode === 'minor' ? 12 : 0), foundKey);

  const chordAt = (time: number) => {
    const frame = Math.floor((time - times[0]) / info.hopDuration);
    return chord.data[Math.max(0, Math.min(frame, times.length - 1))];
  };
  const spans = reference('chords');
  return {
    scores: {
      'key, weighted': weighted,
      'key, exact': Number(weighted === 1),
      chords: chordScore(spans, chordAt),
      'chords, lag taken off': chordScore(spans, (time) => chordAt(time + info.features.chord.lag)),
    },
    estimates: { csv: [[keyName(foundKey)]], 'chords.csv': chordSpans(chord.data, times) },
  };
};

function pitchClassOf(name: string) {
  const sharps = name.split('#').length - name.split('b').length;
  if (!(name[0] in LETTERS)) throw new Error(`A reference has "${name}" where a note should be.`);
  return (LETTERS[name[0]] + sharps + 12) % 12;
}

/** Part of the credit goes to the key a fifth above, to the relative key, and to the parallel one. */
function keyScore(expected: number, found: number) {
  if (found === NONE) return 0;
  if (found === expected) return 1;
  const semitonesUp = (found - expected + 24) % 12;
  const isMajor = expected < 12;
  if (found < 12 === isMajor) return semitonesUp === 7 ? 0.5 : 0;
  if (semitonesUp === (isMajor ? 9 : 3)) return 0.3;
  return semitonesUp === 0 ? 0.2 : 0;
}

/** The number of the triad in a label; undefined for a chord that is neither major nor minor, which is not scored. */
function triadOf(label: string) {
  if (label === 'N') return NONE;
  if (label === 'X') return undefined;
  const [root, quality = 'maj'] = label.split('/')[0].split(':');
  if (MAJOR_QUALITIES.includes(quality)) return pitchClassOf(root);
  return MINOR_QUALITIES.includes(quality) ? pitchClassOf(root) + 12 : undefined;
}

/** The share of the time in which the chord is right. */
function chordScore(spans: Rows, chordAt: (time: number) => number) {
  let right = 0;
  let scored = 0;
  for (const [start, end, label] of spans) {
    const expected = triadOf(label);
    if (expected === undefined) continue;
    for (let time = Number(start) + STEP_SECONDS / 2; time < Number(end); time += STEP_SECONDS) {
      if (chordAt(time) === expected) right++;
      scored++;
    }
  }
  return right / scored;
}

function chordSpans(chords: Float32Array, times: ArrayLike<number>): Rows {
  const labelOf = (chord: number) => (chord === NONE ? 'N' : keyName(chord).replace(/ (maj|min)or/, ':$1'));
  const last = chords.length - 1;
  const starts = [...chords.keys()].filter((frame) => frame < last && chords[frame] !== chords[frame - 1]);
  return starts.map((frame, index) => [
    `${times[frame]}`,
    `${times[starts[index + 1] ?? last]}`,
    labelOf(chords[frame]),
  ]);
}
