import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import type { Field } from '../../../engine/simd/fields.js';
import { END, type Level } from '../../halving/run.js';
import { DELAY_TAPS, ROUNDING_SHARE } from '../assembly/limits.js';

/** A filter that takes from each sample the one a period before it, and so cancels a note with all its harmonics. */
export interface Comb {
  sizes: Int32Array;
  /** For the `DELAY_TAPS` samples around that period, the newest first. */
  weights: Float32Array;
  /** A residue with less energy is not searched. */
  leastEnergy: Float32Array;
}

// The places in `Comb.sizes`.
/** The delay of the first weight. */
export const DELAY = 0;
/** The lags at which the residue is compared with itself: whole groups, or 0 if there is nothing to cancel. */
export const LAGS = 1;

/** What a comb leaves of the newest samples, and how well that repeats: its normalised cross-correlation at each lag. */
export interface ResidueStep {
  op: 'residue';
  /** As in `SpanStep`. The comb removes an offset, so the samples are read where they lie. */
  level: Level;
  delay: number;
  comb: Comb;
  /** A multiple of four. */
  windowSize: number;
  /** Work space: the residue, and Σ x² over the samples before each place in it. */
  residue: Float32Array;
  energies: Float32Array;
  /** Σ x² over the residue's window; and the same, but 0 if `output` was not computed. */
  energy: Float32Array;
  searchedEnergy: Float32Array;
  /** 0 beyond the comb's lags. */
  output: Float32Array;
}

export function residue(step: ResidueStep): void {
  const { comb, windowSize, residue, energy, searchedEnergy } = step;
  const lags = comb.sizes[LAGS]!;
  energy[0] = 0;
  searchedEnergy[0] = 0;
  if (lags === 0) return;

  cancel(step, lags, lags + windowSize);
  let squares = 0;
  for (let at = lags; at < lags + windowSize; at++) squares += residue[at]! * residue[at]!;
  energy[0] = squares;
  if (squares < comb.leastEnergy[0]!) return;

  searchedEnergy[0] = squares;
  cancel(step, 0, lags);
  correlate(step);
}

/** Fills a part of the residue, whose window follows its lags and ends with the newest sample. */
function cancel({ level, delay, comb, windowSize, residue }: ResidueStep, start: number, end: number): void {
  const { sizes, weights } = comb;
  const { samples, marks } = level;
  const offset = marks[END]! - delay - windowSize - sizes[LAGS]!;
  const delayed = offset - sizes[DELAY]!;
  for (let at = start; at < end; at++) {
    let rest = samples[offset + at]!;
    for (let tap = 0; tap < DELAY_TAPS; tap++) rest -= weights[tap]! * samples[delayed + at - tap]!;
    residue[at] = rest;
  }
}

function correlate({ comb, windowSize, residue, energies, energy, output }: ResidueStep): void {
  const lags = comb.sizes[LAGS]!;
  const end = lags + windowSize;
  let total = 0;
  for (let at = 0; at < end; at++) {
    total += residue[at]! * residue[at]!;
    energies[at + 1] = total;
  }
  const leastEnergy = ROUNDING_SHARE * total + SMOOTHER_FLOOR;

  for (let lag = 0; lag < lags; lag++) {
    let products = 0;
    for (let at = lags; at < end; at++) products += residue[at]! * residue[at - lag]!;
    const copyEnergy = Math.max(energies[end - lag]! - energies[lags - lag]!, leastEnergy);
    output[lag] = products / Math.sqrt(energy[0]! * copyEnergy);
  }
  output.fill(0, lags);
}

export function residueFields(step: ResidueStep): Field[] {
  const { level, delay, comb, windowSize, residue, energies, energy, searchedEnergy, output } = step;
  return [
    ...[level.samples, level.marks.subarray(END), delay, comb.sizes, comb.weights, comb.leastEnergy, windowSize],
    ...[residue, energies, energy, searchedEnergy, output, output.length],
  ];
}
