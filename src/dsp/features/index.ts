import type { Stage } from '../graph.js';
import { logMel } from './log-mel.js';
import { mel } from './mel.js';
import { mfcc } from './mfcc.js';
import { pcen } from './pcen.js';
import { magnitude, power } from './spectrum.js';
import { rms } from './waveform.js';

function delta(of: 'logMel' | 'mfcc', order: 1 | 2): Stage {
  return (graph) => {
    const { values, frequencies } = graph.need({ logMel, mfcc }[of]);
    return { values: new Float32Array(values.length), frequencies, derivative: { of, order } };
  };
}

export const vectorFeatures = {
  magnitude,
  power,
  mel,
  logMel,
  pcen,
  mfcc,
  logMelDelta: delta('logMel', 1),
  logMelDelta2: delta('logMel', 2),
  mfccDelta: delta('mfcc', 1),
  mfccDelta2: delta('mfcc', 2),
};

export const scalarFeatures = {
  rms,
};

/** A feature that is a `Float32Array` in each frame. */
export type VectorFeature = keyof typeof vectorFeatures;
/** A feature that is a number in each frame. */
export type ScalarFeature = keyof typeof scalarFeatures;
export type Feature = VectorFeature | ScalarFeature;
