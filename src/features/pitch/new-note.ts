// A note rings on under the next, in a string, a room or a sampler. Together they repeat at a pitch between them or far
// below both. So the note that has been held is cancelled with a comb filter (de Cheveigné, 1993), and a period is
// sought in the residue. That shows the new note while it is still the quieter one.

import type { Graph } from '../../plan/graph.js';
import { DELAY_TAPS, MOST_WIDE_CANDIDATES } from './assembly/limits.js';
import { emptyCandidates } from './run/candidates.js';
import { HELD_NOTE_SIZE, type HeldNoteStep } from './run/held-note.js';
import { NEW_NOTE_SIZE, type NewNoteStep } from './run/new-note.js';
import type { Comb, ResidueStep } from './run/residue.js';
import type { Choice } from './run/track.js';
import { addWideCandidates, type Search, type WideBand } from './wide-band.js';

/** 16 ms. A short window is sooner filled with the new note. */
const RESIDUE_WINDOW = 256;

/** Time constants: of the held pitch, of the residue's usual energy as it falls and rises, and of its peak. */
const HELD_PITCH_SECONDS = 0.02;
const USUAL_FALL_SECONDS = 0.08;
const USUAL_RISE_SECONDS = 0.125;
const PEAK_SECONDS = 0.125;

/** Lets a new note take the place of `choice`. The result holds 1 in the frames where it has. */
export function addNewNote(
  graph: Graph,
  wide: WideBand,
  search: Search,
  choice: Choice,
  hopSeconds: number,
): Int32Array {
  const lags = wide.similarity.length;
  const comb: Comb = {
    sizes: new Int32Array(2),
    weights: new Float32Array(DELAY_TAPS),
    leastEnergy: new Float32Array(1),
  };
  const residue = graph.add<ResidueStep>({
    op: 'residue',
    level: wide.span.level,
    delay: wide.span.delay,
    comb,
    windowSize: RESIDUE_WINDOW,
    residue: new Float32Array(lags + RESIDUE_WINDOW),
    energies: new Float32Array(lags + RESIDUE_WINDOW + 1),
    energy: new Float32Array(1),
    searchedEnergy: new Float32Array(1),
    output: new Float32Array(lags),
  });
  const candidates = emptyCandidates(MOST_WIDE_CANDIDATES);
  addWideCandidates(
    graph,
    { similarity: residue.output, energy: residue.searchedEnergy, windowSize: RESIDUE_WINDOW },
    search,
    candidates,
  );

  const shared = {
    residueEnergy: residue.energy,
    wideEnergy: wide.span.energy,
    windowShare: RESIDUE_WINDOW / wide.span.windowSize,
    lagRate: search.rate,
    held: new Float64Array(HELD_NOTE_SIZE),
    comb,
  };
  const { output: found, hasReplaced } = graph.add<NewNoteStep>({
    op: 'newNote',
    ...shared,
    choice,
    candidates,
    peakFading: Math.exp(-hopSeconds / PEAK_SECONDS),
    output: new Float64Array(NEW_NOTE_SIZE),
    hasReplaced: new Int32Array(1),
  });
  graph.add<HeldNoteStep>({
    op: 'heldNote',
    ...shared,
    found,
    mostLags: lags,
    hopSeconds,
    pitchLearning: 1 - Math.exp(-hopSeconds / HELD_PITCH_SECONDS),
    usualLearning: 1 - Math.exp(-hopSeconds / USUAL_FALL_SECONDS),
    usualGrowth: Math.exp(hopSeconds / USUAL_RISE_SECONDS),
  });
  return hasReplaced;
}
