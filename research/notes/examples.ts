// Turns a performance into rows to learn from: the cues of each step, and what the network should say at it.

import { type Moment, NoteCues } from '../../src/events/notes/cues.js';
import { Moments } from '../../src/events/notes/moments.js';
import { analyze } from '../../src/index.js';
import type { Chance } from './chance.js';
import { type Performance, RATE } from './material.js';

/** Frames from 16 to 128 ms long, at hops from 5 to 32 ms. Half are near the default's 43 and 11 ms. */
const FRAMINGS = [
  ...[320, 341, 341, 341, 341, 372, 372].map((hopSize) => ({ fftSize: 2048, windowSize: 4 * hopSize, hopSize })),
  ...[256, 320, 480].map((hopSize) => ({ fftSize: 1024, hopSize })),
  { fftSize: 512, hopSize: 160 },
  { fftSize: 2048, hopSize: 512 },
  { fftSize: 2048, windowSize: 1366, hopSize: 1024 },
  { fftSize: 4096, windowSize: 2732, hopSize: 683 },
];
/** A frame holds sound from after its time, so a note counts from just before its start. */
const LEAD_SECONDS = 0.01;
/** A melody whose pitches are found less often is played in another octave than it is written, or by no one pitch. */
const LEAST_AGREEMENT = 0.55;

interface Heard {
  moments: Moment[];
  stepSeconds: number;
  melody: Performance['melody'];
}

export function hear({ samples, melody }: Performance, dice: Chance): Heard {
  const config = { stft: dice.pick(FRAMINGS) };
  const { info, times, note, onset, rms } = analyze(samples, RATE, { features: ['note', 'onset', 'rms'], config });
  const source = new Moments({ ...info, firstTime: times[0] });
  const moments = [...times].flatMap((time, at) => {
    return source.take({ time, note: note.data[at], onset: onset.data[at], rms: rms.data[at] });
  });
  return { moments, stepSeconds: source.stepSeconds, melody };
}

/** Real sound makes the tracker slip and the onsets stray more often than rendered sound does. */
function addFaults(moments: Moment[], { between, happens, pick }: Chance): void {
  const [missedShare, strayShare, slipShare] = [between(0, 0.2), between(0, 0.012), between(0, 0.004)];
  for (const [at, moment] of moments.entries()) {
    moment.isOnset = moment.isOnset ? !happens(missedShare) : happens(strayShare);
    if (!happens(slipShare)) continue;
    const slip = pick([12, 12, -12, -12, 19, -19, undefined, undefined]);
    for (const slipped of moments.slice(at, at + Math.round(between(1, slip ? 7 : 3)))) {
      if (slipped.pitch > 0) slipped.pitch = slip ? slipped.pitch + slip : 0;
    }
  }
}

/** A finger meets the string, or a key clicks, a moment before the note sounds. */
function addTouches(moments: Moment[], melody: Heard['melody'], { between, happens }: Chance): void {
  const share = between(0, 0.4);
  for (const { start } of melody) {
    const touchTime = start - between(0.04, 0.14);
    const touched = moments.find(({ time }) => time >= touchTime);
    if (touched && happens(share)) touched.isOnset = true;
  }
}

/**
 * After its cues, a row holds the age of the latest note in seconds; the seconds since its end, which are negative
 * while it sounds; and the semitones from the step's pitch up to the note's, or NaN if the step has none.
 */
export function rowsOf({ moments, stepSeconds, melody }: Heard, dice: Chance): number[][] {
  if (dice.happens(0.5)) addFaults(moments, dice);
  if (dice.happens(0.4)) addTouches(moments, melody, dice);
  const cues = new NoteCues(stepSeconds);
  const silence = { start: -10, end: -10, note: Number.NaN };
  const rows = moments.map((moment) => {
    const { start, end, note } = melody.findLast(({ start }) => start <= moment.time + LEAD_SECONDS) ?? silence;
    return [...cues.take(moment), moment.time - start, moment.time - end, note - (moment.pitch || Number.NaN)];
  });
  const sounding = rows.filter((row) => row.at(-2) < 0);
  const agreeing = sounding.filter((row) => Math.abs(row.at(-1)) < 1.5);
  return agreeing.length >= LEAST_AGREEMENT * sounding.length ? rows : [];
}
