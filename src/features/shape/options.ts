import { fields, number } from '../../config/check.js';
import type { FamilyOptions } from '../../config/resolve.js';

/** The shape of the spectrum, taken as a distribution over frequency. */
export interface ShapeValues {
  /** Changes of sign per sample, from 0 to 1: a rough measure of brightness that needs no FFT. */
  zeroCrossingRate: number;
  /** The mean frequency in Hz, weighted by magnitude: how bright the sound is. */
  spectralCentroid: number;
  /** The deviation of frequency around the centroid, in Hz. */
  spectralSpread: number;
  /** How far the spectrum leans to one side of its centroid. No unit. */
  spectralSkewness: number;
  /** How peaked the spectrum is: 3 for a bell curve. No unit. */
  spectralKurtosis: number;
  /** The slope of a line fitted to the normalised magnitudes, in 1/Hz. */
  spectralSlope: number;
  /** The frequency in Hz under which `rolloff.fraction` of the magnitude lies. */
  spectralRolloff: number;
  /** The geometric over the arithmetic mean of the power: near 0 for a tone, up to 1 for noise. */
  spectralFlatness: number;
  /** The largest magnitude over the root mean square of all. No unit. */
  spectralCrest: number;
  /** The sum of the rises in magnitude since the frame before, in amplitude. */
  spectralFlux: number;
}

/** The options of the spectral shape features. */
export interface ShapeConfig {
  /** What `spectralRolloff` measures. */
  rolloff?: RolloffOptions;
}

export interface RolloffOptions {
  /** The share of the summed magnitude that lies at or below `spectralRolloff`. Default 0.85. */
  fraction?: number;
}

export const options: FamilyOptions = {
  checks: { rolloff: fields<RolloffOptions>({ fraction: number(0, 1) }) },
};
