import type { Stage } from '../graph.js';
import { chroma } from './chroma.js';
import { logMel } from './log-mel.js';
import { loudness, perceptualSharpness, perceptualSpread, specificLoudness } from './loudness.js';
import { mel } from './mel.js';
import { mfcc } from './mfcc.js';
import { onset, onsetStrength } from './onset.js';
import { pcen } from './pcen.js';
import { note, pitch, pitchConfidence } from './pitch.js';
import { complexSpectrum, zeroCrossingRate } from './raw.js';
import {
  spectralCentroid,
  spectralCrest,
  spectralFlatness,
  spectralFlux,
  spectralKurtosis,
  spectralRolloff,
  spectralSkewness,
  spectralSlope,
  spectralSpread,
} from './shape.js';
import { magnitude, power } from './spectrum.js';
import { timbreMfcc, totalAmplitude } from './timbre.js';
import { energy, rms, waveform } from './waveform.js';

function delta(of: 'logMel' | 'mfcc', order: 1 | 2): Stage {
  return (graph) => {
    const { values, frequencies } = graph.need({ logMel, mfcc }[of]);
    return { values: new Float32Array(values.length), frequencies, derivative: { of, order } };
  };
}

export const vectorFeatures = {
  waveform,
  complexSpectrum,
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
  timbreMfcc,
  chroma,
  specificLoudness,
};

export const scalarFeatures = {
  rms,
  energy,
  totalAmplitude,
  zeroCrossingRate,
  spectralCentroid,
  spectralSpread,
  spectralSkewness,
  spectralKurtosis,
  spectralSlope,
  spectralRolloff,
  spectralFlatness,
  spectralCrest,
  spectralFlux,
  loudness,
  perceptualSharpness,
  perceptualSpread,
  onsetStrength,
  onset,
  pitch,
  pitchConfidence,
  note,
};

/** A feature that is a `Float32Array` in each frame. */
export type VectorFeature = keyof typeof vectorFeatures;
/** A feature that is a number in each frame. */
export type ScalarFeature = keyof typeof scalarFeatures;
export type Feature = VectorFeature | ScalarFeature;
