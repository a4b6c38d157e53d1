/**
 * The one list of feature families. Each has a folder of its name here, and the build finds its code there.
 * This file imports only types, so a page knows every name without downloading any family.
 */
import type { SharedConfig } from '../config/types.js';
import type { BeatConfig, BeatValues } from './beat/options.js';
import type { CepstrumConfig, CepstrumValues } from './cepstrum/options.js';
import type { ChromaValues } from './chroma/options.js';
import type { CqtConfig, CqtValues } from './cqt/options.js';
import type { HarmonyConfig, HarmonyValues } from './harmony/options.js';
import type { FixedPointConfig } from './integer/options.js';
import type { LoudnessValues } from './loudness/options.js';
import type { MelConfig, MelValues } from './mel/options.js';
import type { MeterValues } from './meters/options.js';
import type { OctaveBandConfig, OctaveBandValues } from './octave-bands/options.js';
import type { OnsetConfig, OnsetValues } from './onset/options.js';
import type { PcenConfig, PcenValues } from './pcen/options.js';
import type { PeaksValues } from './peaks/options.js';
import type { PitchConfig, PitchValues } from './pitch/options.js';
import type { ShapeConfig, ShapeValues } from './shape/options.js';
import type { SpectrumValues } from './spectrum/options.js';
import type { SpeechValues } from './speech/options.js';
import type { TimbreValues } from './timbre/options.js';

/** For each family, its features and its keys in the config. A family stands after those that it builds on. */
export const FAMILIES = {
  spectrum: {
    features: ['samples', 'waveform', 'energy', 'rms', 'complexSpectrum', 'magnitude', 'power'],
    options: [],
  },
  peaks: { features: ['peaks'], options: [] },
  mel: {
    features: ['mel', 'logMel', 'logMelDelta', 'logMelDelta2'],
    options: ['mel', 'compression', 'normalize', 'wholeClip'],
  },
  'log-energy': { features: [], options: ['logEnergy'] },
  cepstrum: { features: ['mfcc', 'mfccDelta', 'mfccDelta2'], options: ['mfcc'] },
  integer: { features: [], options: ['fixedPoint'] },
  scaling: { features: [], options: [] },
  pcen: { features: ['pcen'], options: ['pcen'] },
  shape: {
    features: [
      'zeroCrossingRate',
      'spectralCentroid',
      'spectralSpread',
      'spectralSkewness',
      'spectralKurtosis',
      'spectralSlope',
      'spectralRolloff',
      'spectralFlatness',
      'spectralCrest',
      'spectralFlux',
    ],
    options: ['rolloff'],
  },
  loudness: { features: ['specificLoudness', 'loudness', 'perceptualSharpness', 'perceptualSpread'], options: [] },
  meters: {
    features: ['lufsMomentary', 'lufsShortTerm', 'lufsIntegrated', 'loudnessRange', 'truePeak', 'stereoCorrelation'],
    options: [],
  },
  timbre: { features: ['totalAmplitude', 'timbreMfcc'], options: [] },
  chroma: { features: ['chroma'], options: [] },
  halving: { features: [], options: [] },
  cqt: { features: ['cqt', 'chromaCqt'], options: ['cqt'] },
  'octave-bands': { features: ['octaveBands'], options: ['octaveBands'] },
  harmony: { features: ['key', 'keyConfidence', 'chord', 'chordConfidence'], options: ['harmony'] },
  onset: { features: ['onsetStrength', 'onset', 'bandOnsets'], options: ['onset', 'bandOnsets'] },
  beat: { features: ['beat', 'beatPhase', 'tempo', 'beatConfidence'], options: ['beat'] },
  pitch: { features: ['pitch', 'pitchConfidence', 'note'], options: ['pitch'] },
  speech: { features: ['speech'], options: [] },
} satisfies Record<string, { features: Feature[]; options: (keyof Config)[] }>;

export type FamilyName = keyof typeof FAMILIES;

/** Every feature, as it stands in a frame. */
export interface FeatureValues
  extends SpectrumValues,
    PeaksValues,
    MelValues,
    CepstrumValues,
    PcenValues,
    ShapeValues,
    LoudnessValues,
    MeterValues,
    TimbreValues,
    ChromaValues,
    CqtValues,
    OctaveBandValues,
    HarmonyValues,
    OnsetValues,
    BeatValues,
    SpeechValues,
    PitchValues {}

/** How samples become features. Plain JSON, grouped by stage; every field is optional. */
export interface Config
  extends SharedConfig,
    MelConfig,
    CepstrumConfig,
    FixedPointConfig,
    PcenConfig,
    ShapeConfig,
    CqtConfig,
    OctaveBandConfig,
    HarmonyConfig,
    OnsetConfig,
    BeatConfig,
    PitchConfig {}

/** The name of a feature. */
export type Feature = keyof FeatureValues;
/** A feature that is a number in each frame. */
export type ScalarFeature = { [Name in Feature]: FeatureValues[Name] extends number ? Name : never }[Feature];
/** A feature that is a `Float32Array` in each frame. */
export type VectorFeature = Exclude<Feature, ScalarFeature>;

/** Whether the feature reads each channel, and not their mix. */
export function isMeter(feature: string): boolean {
  return (FAMILIES.meters.features as string[]).includes(feature);
}
