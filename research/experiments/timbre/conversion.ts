// Plays each test note at another note of its instrument, and compares the result with the real one.
import { join } from 'node:path';
import { arse, griffinLim } from 'melstream/invert';
import { decodeTimbre, encodeTimbre, mixTimbres, renderTimbre, timbreConfig } from 'melstream/timbre';
import { findNote } from '../../../src/extras/timbre/find-note.js';
import { analyzeNote } from '../../../src/extras/timbre/notes.js';
import { pickOne } from '../../../src/extras/timbre/training.js';
import { seededRandom } from '../../../test/support/signals.js';
import { mean } from '../../../test/support/statistics.js';
import { printTable } from '../report.js';
import { heldOutNotes, type PlayedNote, RATE } from './fluid-notes.js';
import { instrumentNotes } from './recorded-notes.js';

/** About 1.5 s, in whole hops. */
const LENGTH = 46 * timbreConfig.stft.hopSize;
const WIDEST_LEAP = 12;
const IN_TUNE = 0.5;

function trimmed({ samples, ...rest }: PlayedNote): PlayedNote {
  const start = new Float32Array(LENGTH);
  start.set(samples.subarray(0, LENGTH));
  return { ...rest, samples: start };
}

/** For each source, another note of its instrument, and the nearest note of some other instrument. */
function drawCases(notes: PlayedNote[]) {
  const random = seededRandom(1);
  return notes.map((source) => {
    const leapTo = ({ note }) => Math.abs(note - source.note);
    const notesOf = (name: string) => notes.filter(({ instrument }) => instrument === name);
    const targets = notesOf(source.instrument).filter((note) => leapTo(note) > 0 && leapTo(note) <= WIDEST_LEAP);
    const others = [...new Set(notes.map(({ instrument }) => instrument))].filter((name) => name !== source.instrument);
    const [wrong] = notesOf(pickOne(others, random)).sort((a, b) => leapTo(a) - leapTo(b));
    return { source, target: pickOne(targets, random), wrong };
  });
}

function judge({ source, target, wrong }) {
  const { note } = target;
  const analyse = (samples: Float32Array) => analyzeNote(samples, RATE, timbreConfig);
  const real = analyse(target.samples);
  const [own, other] = [source, wrong].map((played) => encodeTimbre(played.samples, RATE, { note: played.note }));
  const isInTune = (samples: Float32Array) => Math.abs(findNote(samples, RATE) - note) < IN_TUNE;
  const isInTuneUnaided = (magnitude) => isInTune(griffinLim(magnitude, { config: timbreConfig }));
  // Both get the real note's volume, so that timbre alone tells them apart.
  const errorOf = (code) => {
    const { samples } = renderTimbre({ ...code, totalAmplitude: real.totalAmplitude }, { note });
    return arse(analyse(samples).magnitude, real.magnitude);
  };
  const converted = renderTimbre(own, { note });
  return {
    converted: isInTune(converted.samples),
    unaided: isInTuneUnaided(converted.magnitude),
    halfway: isInTune(renderTimbre(mixTimbres(own, other, 0.5), { note }).samples),
    withoutVae: isInTuneUnaided(decodeTimbre(analyse(source.samples), { note })),
    ownError: errorOf(own),
    wrongError: errorOf(other),
  };
}

const countOf = (test) => (results) => `${results.filter(test).length} of ${results.length}`;
const meanOf = (name: string) => (results) => `${mean(results.map((result) => result[name])).toFixed(1)} dB`;

const MEASURES = {
  'The converted note has the asked pitch': countOf((result) => result.converted),
  'The same, with phases from `griffinLim`': countOf((result) => result.unaided),
  'The same, halfway between two instruments': countOf((result) => result.halfway),
  'The same, from `decodeTimbre` and `griffinLim` without the VAE': countOf((result) => result.withoutVae),
  'ARSE against the real note, from its own instrument': meanOf('ownError'),
  'ARSE against the real note, from the wrong instrument': meanOf('wrongError'),
  'Its own instrument is the nearer': countOf((result) => result.ownError < result.wrongError),
};

export async function runTimbreConversion({ folder }): Promise<void> {
  const sets = {
    Recorded: await instrumentNotes(join(folder, 'instruments/node_modules')),
    'Unseen FluidR3': heldOutNotes(),
  };
  const results = Object.values(sets).map((notes) => drawCases(notes.map(trimmed)).map(judge));
  const rows = Object.entries(MEASURES).map(([name, measure]) => [name, ...results.map(measure)]);
  printTable(['', ...Object.keys(sets)], rows);
}
