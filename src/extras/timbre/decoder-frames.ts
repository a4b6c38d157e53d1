// Everything about a clip that a decoder reads, and that needs no training.
import { AMPLITUDE_EPSILON } from '../../features/timbre/plan.js';
import { sumOf } from '../invert/nnls.js';
import type { Timbre } from '../invert/timbre.js';
import { addTo } from '../nn/rows.js';
import { type FrontEnd, toPowers, underLoudest } from './front-end.js';
import { combPowers } from './harmonics.js';
import type { Fits } from './mask.js';

/** Each array holds whole frames. */
export interface DecoderFrames extends Fits {
  /** The network's input: the bands, the bands of the note's comb, and the volume. */
  inputs: Float32Array;
  /** The unit of `volumes`. It follows the loudest frame, so that no decoder depends on a recording's level. */
  unit: number;
}

/** The volume of the loudest frame. It brings the strongest bins to about 1. */
const PEAK_VOLUME = 10;
/** Bands further under the loudest say nothing about the bins that count. */
const BAND_RANGE_DB = 60;
const VOLUME_RANGE_DB = 60;
const VOLUME_INPUTS = 2;
/** Keeps the logarithm finite in a bin under no filter, and near enough for a mask to raise it. */
const LEAST_SHARE = 1e-6;

export function inputWidth({ bands }: FrontEnd): number {
  return 2 * bands + VOLUME_INPUTS;
}

/** Takes a level in dB under some peak to between 0 and 1. */
function toUnitRange(levelDb: number, rangeDb: number): number {
  return Math.max(0, 1 + levelDb / rangeDb);
}

/** The sum of the amplitudes, without the ε that `totalAmplitude` adds to each. */
function amplitudeSums({ bins }: FrontEnd, { totalAmplitude }: Timbre): Float32Array {
  return totalAmplitude.data.map((total) => Math.max(0, total - Math.fround(bins * AMPLITUDE_EPSILON)));
}

/** Fits a spectrum to one frame's band powers, from `start` or from a flat one. */
function fitLogShares(frontEnd: FrontEnd, powers: Float32Array, start?: Float32Array): Float32Array {
  const values = new Float32Array(frontEnd.bins);
  frontEnd.solveBands(powers, values, start);
  for (let bin = 0; bin < values.length; bin++) values[bin] = Math.sqrt(values[bin]!);
  const total = sumOf(values);
  for (let bin = 0; bin < values.length; bin++) values[bin] = Math.log(values[bin]! / total + LEAST_SHARE);
  return values;
}

export function prepareFrames(frontEnd: FrontEnd, timbre: Timbre, note: number): DecoderFrames {
  const { bands, bins } = frontEnd;
  const sums = amplitudeSums(frontEnd, timbre);
  const unit = sums.reduce((peak, sum) => Math.max(peak, sum), 0) / PEAK_VOLUME || 1;
  const volumes = sums.map((sum) => sum / unit);

  const comb = combPowers(frontEnd, note);
  const combDb = underLoudest(frontEnd.toDecibels(frontEnd.filter(comb)));
  const combInputs = combDb.map((level) => toUnitRange(level, BAND_RANGE_DB));
  // With fewer MFCCs than bands the ripple of the harmonics is lost, and the comb's own takes its place.
  const smoothCombDb = frontEnd.bandsDbOf(frontEnd.mfccOf(combDb));
  const rippleDb = combDb.map((level, band) => level - smoothCombDb[band]!);

  const smoothDb = frontEnd.bandsDbOf(timbre.timbreMfcc.data);
  const width = inputWidth(frontEnd);
  const inputs = new Float32Array(volumes.length * width);
  const logCombShares = new Float32Array(volumes.length * bins);
  const logFlatShares = new Float32Array(volumes.length * bins);
  for (const [frame, volume] of volumes.entries()) {
    const bandsDb = underLoudest(addTo(smoothDb.subarray(frame * bands, (frame + 1) * bands), rippleDb));
    const bandInputs = bandsDb.map((level) => toUnitRange(level, BAND_RANGE_DB));
    const loudness = volume / PEAK_VOLUME;
    const volumeInputs = [loudness, toUnitRange(20 * Math.log10(loudness), VOLUME_RANGE_DB)];
    inputs.set(bandInputs, frame * width);
    inputs.set(combInputs, frame * width + bands);
    inputs.set(volumeInputs, frame * width + 2 * bands);
    const powers = toPowers(bandsDb);
    logCombShares.set(fitLogShares(frontEnd, powers, comb), frame * bins);
    logFlatShares.set(fitLogShares(frontEnd, powers), frame * bins);
  }
  return { inputs, logCombShares, logFlatShares, volumes, unit };
}

/** `count` frames from `first` on, with zeros for those past the end. */
export function sliceFrames(values: Float32Array, width: number, first: number, count: number): Float32Array {
  const slice = new Float32Array(count * width);
  slice.set(values.subarray(first * width, (first + count) * width));
  return slice;
}
