import { SMOOTHER_FLOOR } from '../../../engine/limits.js';

/** The fading peak of each input. */
export interface PeakStep {
  op: 'fadingPeak';
  input: Float32Array;
  /** The share of a peak that each frame keeps. */
  retention: number;
  output: Float32Array;
}

export function fadingPeak({ input, retention, output }: PeakStep): void {
  for (let at = 0; at < output.length; at++) output[at] = Math.max(retention * output[at]!, input[at]!, SMOOTHER_FLOOR);
}

/** For each band, the mean rise of its parts. Those that are mostly quiet count more, as no held note hides a hit there. */
export interface StrengthStep {
  op: 'hitStrength';
  /** These have a value for each part. */
  amplitudes: Float32Array;
  rises: Float32Array;
  /** The running means of the amplitudes. */
  levels: Float32Array;
  smoothing: number;
  /** Where each band's parts start and end. */
  starts: Int32Array;
  ends: Int32Array;
  output: Float32Array;
}

/** No part is taken to be quieter than this share of its band's mean. */
const QUIETEST_SHARE = 0.1;

export function hitStrength({ amplitudes, rises, levels, smoothing, starts, ends, output }: StrengthStep): void {
  for (let band = 0; band < output.length; band++) {
    const start = starts[band]!;
    const end = ends[band]!;
    let levelSum = 0;
    for (let part = start; part < end; part++) {
      levels[part]! += smoothing * (amplitudes[part]! - levels[part]!) + SMOOTHER_FLOOR;
      levelSum += levels[part]!;
    }
    const quietest = (QUIETEST_SHARE * levelSum) / (end - start);
    let sum = 0;
    let totalWeight = 0;
    for (let part = start; part < end; part++) {
      const weight = 1 / (levels[part]! + quietest);
      sum += weight * rises[part]!;
      totalWeight += weight;
    }
    output[band] = sum / totalWeight;
  }
}

/** Follows the onsets of the whole spectrum. */
export interface ContextStep {
  op: 'onsetContext';
  /** Cleared here. */
  found: Int32Array;
  /** Sound is at an onset for the first number of frames after one, and busy for the second after the one before. */
  framesOfOnset: number;
  framesOfBusy: number;
  /** Frames since the last onset, and since the one before. They stop at `framesOfBusy`. */
  ages: Int32Array;
  isAtOnset: Int32Array;
  isBusy: Int32Array;
}

export function onsetContext({ found, framesOfOnset, framesOfBusy, ages, isAtOnset, isBusy }: ContextStep): void {
  const isNew = found[0] === 1 && isAtOnset[0] === 0;
  found[0] = 0;
  const last = Math.min(ages[0]! + 1, framesOfBusy);
  const earlier = Math.min(ages[1]! + 1, framesOfBusy);
  ages[0] = isNew ? 0 : last;
  ages[1] = isNew ? last : earlier;
  isAtOnset[0] = ages[0] < framesOfOnset ? 1 : 0;
  isBusy[0] = ages[1] < framesOfBusy ? 1 : 0;
}

/** Sets a band's output to 1 when its amplitude rises as at a hit of its own, once in each rise. */
export interface HitsStep {
  op: 'hits';
  amplitudes: Float32Array;
  rises: Float32Array;
  /** A smaller rise has spilled over from the sound beside the band, or is too faint against the sound above it. */
  spills: Float32Array;
  masks: Float32Array;
  /** A hit's strength must be at least its band's share of the peak. */
  strengths: Float32Array;
  strengthPeaks: Float32Array;
  minStrengths: Float32Array;
  isAtOnset: Int32Array;
  isBusy: Int32Array;
  previousRises: Float32Array;
  /** For each band: `UNDER`, `OVER` or `MARKED`. */
  stages: Int32Array;
  output: Int32Array;
}

/** The share of a band's amplitude that must be new. Steady noise rises by chance in a narrow band, so it needs more. */
const NEW_SHARE_IF_BUSY = 0.1;
const NEW_SHARE_AT_ONSET = 0.4;
const NEW_SHARE_IF_STEADY = 0.7;
/** Any attack is a click as it enters the window. It shows where it lies once it grows by less than this in a frame. */
const ENTERING_GROWTH = 2;

// The stages of a rise: it has not passed the tests; it has; it has been marked as a hit.
const UNDER = 0;
const OVER = 1;
const MARKED = 2;

export function hits(step: HitsStep): void {
  const { amplitudes, rises, spills, masks, strengths, strengthPeaks, minStrengths, previousRises, stages } = step;
  const shareIfCalm = step.isAtOnset[0] ? NEW_SHARE_AT_ONSET : NEW_SHARE_IF_STEADY;
  const newShare = step.isBusy[0] ? NEW_SHARE_IF_BUSY : shareIfCalm;

  for (let band = 0; band < stages.length; band++) {
    const rise = rises[band]!;
    const isOwn = rise > Math.max(spills[band]!, masks[band]!, newShare * amplitudes[band]!);
    const isStrong = strengths[band]! >= minStrengths[band]! * strengthPeaks[band]!;
    const hasEntered = rise < ENTERING_GROWTH * previousRises[band]!;
    previousRises[band] = rise;

    if (!isOwn || !isStrong) {
      stages[band] = UNDER;
    } else if (stages[band] === UNDER) {
      stages[band] = OVER;
    } else if (stages[band] === OVER && hasEntered) {
      stages[band] = MARKED;
      step.output[band] = 1;
    }
  }
}
