// Pitch in four stages. Two views of the sound, a wide band and a low one, each offer the periods after which they
// repeat. A tracker picks one of those, a new note that is hidden under the last may replace it, and a small network
// decides whether it is a pitch.

import { refuse } from '../../config/check.js';
import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { thinnedRate } from '../halving/thin.js';
import { MOST_WIDE_CANDIDATES } from './assembly/limits.js';
import { addLowBand, addLowCandidates } from './low-band.js';
import { addNewNote } from './new-note.js';
import { emptyCandidates } from './run/candidates.js';
import { CUE_COUNT, type CuesStep, startingMemory } from './run/cues.js';
import type { TrackStep } from './run/track.js';
import type { VoicingStep } from './run/voicing.js';
import { HIDDEN_WEIGHTS, OUTPUT_WEIGHTS } from './voicing-weights.js';
import { addWideBand, addWideCandidates, type PitchSettings, type Search } from './wide-band.js';

/** Partials above 8 kHz carry more noise than pitch. */
const LEAST_RATE = 16000;
/** Just under a piano's lowest A. With the window, its period fills an FFT of 1024. */
const DEFAULT_MIN_HZ = 27;
/** A tone at `maxHz` itself may read this much higher: 5 cents. */
const RANGE_MARGIN = 1.003;
/** 17 cents, and the nearest notes are 35 cents from 50 Hz and 49 from 60 Hz. */
const MAINS_TOLERANCE = 0.01;

/** The low band adds its best peak. */
const MOST_CANDIDATES = MOST_WIDE_CANDIDATES + 1;

/** Seconds over which the tracker weighs the evidence for a path, and over which it knows where a voice lies. */
const PATH_SECONDS = 0.065;
const REGISTER_LEARNING_SECONDS = 0.2;
const REGISTER_FADING_SECONDS = 0.65;

/** Seconds over which the cues average how well each band repeats, and the level that a rise is measured from. */
const WIDE_HOLD_SECONDS = 0.037;
const LOW_HOLD_SECONDS = 0.015;
const RISE_SECONDS = 0.015;
/** The change in 10 ms, in octaves, that is no longer a held note, and no longer the glide of a voice. */
const HELD_OCTAVES = 0.05;
const GLIDING_OCTAVES = 0.12;

function planSearch({ sampleRate, pitch = {} }: PitchSettings): Search {
  const { minHz = DEFAULT_MIN_HZ, maxHz = LEAST_RATE / 2, minLevel = -70 } = pitch;
  if (pitch.maxHz !== undefined && maxHz <= minHz)
    refuse(`pitch.maxHz (${maxHz}) is not above the lowest pitch sought (${minHz}). Raise it.`);
  const rate = thinnedRate(sampleRate, LEAST_RATE);
  return {
    rate,
    shortestPeriod: rate / (RANGE_MARGIN * maxHz),
    longestPeriod: Math.ceil(rate / minHz),
    leastPower: 10 ** (minLevel / 10),
  };
}

/** The best period of each frame, and the cues that tell whether it is a pitch. */
export const tracking: Stage<CuesStep & { isNew: Int32Array; lag: number }, PitchSettings> = (graph) => {
  const search = planSearch(graph.config);
  const wide = addWideBand(graph, search);
  const low = addLowBand(graph, wide, search);

  const candidates = emptyCandidates(MOST_CANDIDATES);
  addWideCandidates(graph, { ...wide.span, similarity: wide.similarity }, search, candidates);
  addLowCandidates(graph, low, wide, search, candidates);

  const hopSeconds = graph.config.stft.hopSize / graph.config.sampleRate;
  const shareOfHop = (seconds: number): number => 1 - Math.exp(-hopSeconds / seconds);
  const powers = { wideEnergy: wide.span.energy, windowSize: wide.span.windowSize, lowPower: low.power };
  const { output: choice } = graph.add<TrackStep>({
    op: 'track',
    candidates,
    ...powers,
    lagRate: search.rate,
    pathLearning: shareOfHop(PATH_SECONDS),
    registerLearning: shareOfHop(REGISTER_LEARNING_SECONDS),
    registerFading: shareOfHop(REGISTER_FADING_SECONDS),
    paths: {
      count: new Int32Array(1),
      octaves: new Float64Array(MOST_CANDIDATES),
      scores: new Float64Array(MOST_CANDIDATES),
    },
    nextOctaves: new Float64Array(MOST_CANDIDATES),
    nextScores: new Float64Array(MOST_CANDIDATES),
    register: new Float64Array(2),
    output: { hz: new Float32Array(1), confidence: new Float32Array(1), details: new Float64Array(3) },
  });

  // Over a longer hop, a pitch wanders as a random walk does.
  const wandering = Math.sqrt(Math.max(1, hopSeconds / 0.01));
  const cues = graph.add<CuesStep>({
    op: 'voicingCues',
    choice,
    ...powers,
    hopSeconds,
    heldOctaves: wandering * HELD_OCTAVES,
    glidingOctaves: wandering * GLIDING_OCTAVES,
    wideLearning: shareOfHop(WIDE_HOLD_SECONDS),
    lowLearning: shareOfHop(LOW_HOLD_SECONDS),
    levelLearning: shareOfHop(RISE_SECONDS),
    memory: startingMemory(),
    output: new Float32Array(CUE_COUNT),
  });
  return { ...cues, isNew: addNewNote(graph, wide, search, choice, hopSeconds), lag: wide.lag };
};

/** The network's hidden layer, before its rectifiers. */
function addHiddenLayer(graph: Graph, cues: Float32Array): Float32Array {
  const rows = HIDDEN_WEIGHTS.map((weights) => ({ first: 0, weights }));
  return graph.product(rows, cues);
}

const voicing: Stage<VoicingStep, PitchSettings> = (graph) => {
  const { tuningHz, pitch = {} } = graph.config;
  const { choice, isNew, output: cues } = graph.need(tracking);
  return graph.add<VoicingStep>({
    op: 'voicing',
    choice,
    isNew,
    cues,
    hidden: addHiddenLayer(graph, cues),
    outputWeights: Float32Array.from(OUTPUT_WEIGHTS),
    hasMinConfidence: pitch.minConfidence !== undefined,
    minConfidence: pitch.minConfidence ?? 0,
    mainsHz: pitch.mainsHz ?? 0,
    mainsTolerance: MAINS_TOLERANCE,
    tuningOctave: Math.log2(tuningHz),
    pitch: new Float32Array(1),
    note: new Float32Array(1),
  });
};

const pitch: Stage<Signal, PitchSettings> = (graph) => {
  return { values: graph.need(voicing).pitch, unit: 'Hz', lag: graph.need(tracking).lag };
};

const pitchConfidence: Stage<Signal, PitchSettings> = (graph) => {
  const { choice, lag } = graph.need(tracking);
  return { values: choice.confidence, lag };
};

const note: Stage<Signal, PitchSettings> = (graph) => {
  return { values: graph.need(voicing).note, lag: graph.need(tracking).lag };
};

export const family: Family = {
  scalars: { pitch, pitchConfidence, note },
};
