import type { Family } from '../../plan/family.js';
import type { Signal, Stage } from '../../plan/graph.js';
import { HOP_SECONDS, listen } from './listen.js';
import type { HarmonySettings } from './options.js';
import { CHORD_STATES, type ChordStep } from './run/chord.js';
import { KEYS, type KeyStep, TRIADS } from './run/key.js';
import { chordsOfKeys, chordTemplates, keyProfiles } from './templates.js';

const TYPICAL_CHORD_SECONDS = 1;
const NONE = -1;

interface Estimate {
  choice: Signal;
  confidence: Signal;
}

const chordEstimate: Stage<Estimate, HarmonySettings> = (main) => {
  const { graph, pitchClasses, isTonal, lag: heardLag } = main.need(listen);
  const templates = chordTemplates();
  const rows = templates.map(({ weights }) => ({ first: 0, weights }));
  const { chord, confidence } = graph.add<ChordStep>({
    op: 'chord',
    fits: graph.product(rows, pitchClasses),
    states: Int32Array.from(templates, ({ state }) => state),
    isTonal,
    changeRate: HOP_SECONDS / TYPICAL_CHORD_SECONDS,
    bestFits: new Float32Array(CHORD_STATES),
    probabilities: new Float32Array(CHORD_STATES),
    chord: Float32Array.of(NONE),
    confidence: new Float32Array(1),
  });
  // It takes about one more frame of evidence to unseat the last chord.
  const lag = heardLag + HOP_SECONDS;
  return { choice: { values: chord, lag }, confidence: { values: confidence, lag } };
};

const keyEstimate: Stage<Estimate, HarmonySettings> = (main) => {
  const { graph, pitchClasses, bassClasses, hasNotes, lag } = main.need(listen);
  const { keyMemorySeconds = 60 } = main.config.harmony ?? {};
  const profiles = keyProfiles();
  const { key, confidence } = graph.add<KeyStep>({
    op: 'key',
    pitchClasses,
    bassClasses,
    hasNotes,
    chord: main.need(chordEstimate).choice.values,
    profiles: Float32Array.from(profiles.flatMap(({ weights }) => weights)),
    keys: Int32Array.from(profiles, ({ key }) => key),
    chordWeights: Float32Array.from(chordsOfKeys().flat()),
    hopSeconds: HOP_SECONDS,
    retention: Math.exp(-HOP_SECONDS / keyMemorySeconds),
    heard: new Float64Array(pitchClasses.length),
    heardBass: new Float64Array(bassClasses.length),
    chordSeconds: new Float64Array(TRIADS),
    heardSeconds: new Float64Array(1),
    pauseSeconds: new Float64Array(1),
    staleSeconds: new Float64Array(1),
    openingChord: Int32Array.of(NONE),
    openingFrames: new Int32Array(1),
    standardized: new Float64Array(pitchClasses.length),
    scores: new Float64Array(KEYS),
    key: Float32Array.of(NONE),
    confidence: new Float32Array(1),
  });
  return { choice: { values: key, lag }, confidence: { values: confidence, lag } };
};

const key: Stage<Signal, HarmonySettings> = (graph) => graph.need(keyEstimate).choice;
const keyConfidence: Stage<Signal, HarmonySettings> = (graph) => graph.need(keyEstimate).confidence;
const chord: Stage<Signal, HarmonySettings> = (graph) => graph.need(chordEstimate).choice;
const chordConfidence: Stage<Signal, HarmonySettings> = (graph) => graph.need(chordEstimate).confidence;

export const family: Family = {
  scalars: { key, keyConfidence, chord, chordConfidence },
};
