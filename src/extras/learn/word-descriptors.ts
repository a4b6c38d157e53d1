// What a word is matched on: the shape of the spectrum and how it moves, whatever the level.

import type { FeatureMatrix } from '../../features/frame.js';
import type { Config } from '../../features/index.js';

export const BANDS = 24;
export const WORD_HOP_SECONDS = 0.01;

/** The telephone band, which every microphone has and which says least about the voice and the room. */
export function wordConfig(): Config {
  return {
    version: 1,
    sampleRate: 8000,
    stft: { fftSize: 256, windowSize: 200, hopSize: 80 },
    mel: { bands: BANDS, minHz: 100, maxHz: 3600, scale: 'htk', norm: 'none' },
  };
}

// A stored template is made of descriptors, so these constants are part of its format.
/** c1 to c10. c0 is the level. */
const CEPSTRA = 10;
/** A band counts as at least this share of its frame's energy, −46 dB, so that faint noise changes little. */
const BAND_FLOOR = 10 ** -4.6;
/** Frames on each side from which a slope is taken. A descriptor comes this many frames late. */
export const SLOPE_REACH = 3;
/** Brings the slopes to about the size of the cepstra. */
const SLOPE_GAIN = 8;
/** The last value before scaling. It gives a flat, steady spectrum a direction, where noise would otherwise choose one. */
const FLAT_WEIGHT = 5;

/** The cepstra, their slopes, and the constant. */
export const DESCRIPTOR_WIDTH = 2 * CEPSTRA + 1;

const SLOPE_FRAMES = 2 * SLOPE_REACH + 1;
/** Σ offset², the divisor of a least-squares slope. */
const SLOPE_DIVISOR = (SLOPE_REACH * (SLOPE_REACH + 1) * SLOPE_FRAMES) / 3;

/** The orthonormal DCT. Coefficient k is weighted by √k, or the spectrum's tilt would outweigh its formants. */
function cosineRows(): Float64Array[] {
  const orders = Array.from({ length: CEPSTRA }, (_, row) => row + 1);
  const meanWeight = orders.reduce((sum, order) => sum + Math.sqrt(order), 0) / CEPSTRA;
  return orders.map((order) => {
    const size = (Math.sqrt(2 / BANDS) * Math.sqrt(order)) / meanWeight;
    return new Float64Array(BANDS).map((_, band) => size * Math.cos((Math.PI * order * (band + 0.5)) / BANDS));
  });
}

export function energyOf(bands: Float32Array): number {
  let energy = 0;
  for (let band = 0; band < BANDS; band++) energy += bands[band]!;
  return energy;
}

export function scaleToUnit(vector: Float32Array): Float32Array {
  let squares = 0;
  for (let at = 0; at < vector.length; at++) squares += vector[at]! ** 2;
  const gain = 1 / Math.sqrt(squares);
  for (let at = 0; at < vector.length; at++) vector[at]! *= gain;
  return vector;
}

/** 1 − cosine, of two unit vectors: 0 for the same, 1 for unrelated ones. */
export function distanceBetween(left: Float32Array, right: Float32Array): number {
  let cosine = 0;
  for (let at = 0; at < DESCRIPTOR_WIDTH; at++) cosine += left[at]! * right[at]!;
  return 1 - cosine;
}

export function framesOf({ data, shape: [frames] }: FeatureMatrix): Float32Array[] {
  return Array.from({ length: frames }, (_, frame) => data.subarray(frame * BANDS, (frame + 1) * BANDS));
}

/** Frames of digital silence. */
export function silence(frames: number): Float32Array[] {
  return new Array(frames).fill(new Float32Array(BANDS));
}

/** Turns a stream of `mel` frames into unit vectors. Before its first frame lies silence. */
export class Describer {
  readonly #cosines = cosineRows();
  readonly #logShares = new Float64Array(BANDS);
  /** The cepstra of the last frames, oldest first. */
  readonly #recent = Array.from({ length: SLOPE_FRAMES }, () => new Float64Array(CEPSTRA));
  readonly #descriptor = new Float32Array(DESCRIPTOR_WIDTH);

  /** Returns the descriptor of the frame `SLOPE_REACH` before this one. The next call overwrites it. */
  push(bands: Float32Array): Float32Array {
    const recent = this.#recent;
    const descriptor = this.#descriptor;
    recent.push(this.#fillCepstra(recent.shift()!, bands));
    for (let order = 0; order < CEPSTRA; order++) {
      let slope = 0;
      for (let at = 0; at < SLOPE_FRAMES; at++) slope += (at - SLOPE_REACH) * recent[at]![order]!;
      descriptor[order] = recent[SLOPE_REACH]![order]!;
      descriptor[CEPSTRA + order] = (SLOPE_GAIN * slope) / SLOPE_DIVISOR;
    }
    descriptor[2 * CEPSTRA] = FLAT_WEIGHT;
    return scaleToUnit(descriptor);
  }

  #fillCepstra<Cepstra extends Float64Array>(cepstra: Cepstra, bands: Float32Array): Cepstra {
    const logShares = this.#logShares;
    const energy = energyOf(bands) || 1;
    for (let band = 0; band < BANDS; band++) logShares[band] = Math.log(bands[band]! / energy + BAND_FLOOR);
    for (let order = 0; order < CEPSTRA; order++) {
      const cosine = this.#cosines[order]!;
      let sum = 0;
      for (let band = 0; band < BANDS; band++) sum += cosine[band]! * logShares[band]!;
      cepstra[order] = sum;
    }
    return cepstra;
  }
}

/** A descriptor for each frame of a clip. */
export function describeClip(frames: readonly Float32Array[]): Float32Array[] {
  const describer = new Describer();
  const late = [...frames, ...silence(SLOPE_REACH)].map((bands) => describer.push(bands).slice());
  return late.slice(SLOPE_REACH);
}
