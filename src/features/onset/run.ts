import type { LoopSet } from '../../engine/kernel.js';
import { SMOOTHER_FLOOR } from '../../engine/limits.js';
import { type Field, float } from '../../engine/simd/fields.js';
import { wasmText } from './generated/wasm.js';

/** The mean rise of band levels, in dB, over what they and their neighbours have lately been. */
export interface RiseStep {
  op: 'rise';
  levels: Float32Array;
  /** The largest level among each band's neighbours. */
  nearby: Float32Array;
  /** The largest level of all. */
  loudest: Float32Array;
  /** dB below the loudest band, under which a change is not counted. */
  range: number;
  /** `nearby`, smoothed over the frames before. */
  recent: Float32Array;
  smoothing: number;
  output: Float32Array;
}

function rise({ levels, nearby, loudest, range, recent, smoothing, output }: RiseStep): void {
  // Silence is 0 dB only to within rounding, and must give no rise.
  const floor = Math.max(loudest[0]! - range, 1e-3);
  let sum = 0;
  for (let band = 0; band < levels.length; band++) {
    const before = Math.max(recent[band]!, floor);
    sum += Math.max(0, levels[band]! - before);
    recent[band] = before + smoothing * (nearby[band]! - before);
  }
  output[0] = sum / levels.length;
}

/** The factor by which each band's power exceeds its recent peak, once a floor is added to both. */
export interface GrowthStep {
  op: 'growth';
  powers: Float32Array;
  /** A row for each of the last frames, oldest first: the powers, lifted to a share of their neighbours'. */
  past: Float32Array;
  /** The peak is that of the first rows. */
  comparedRows: number;
  neighbourShare: number;
  /** The floor is this power, plus a share of the loudest band's, plus a share of the band's running mean. */
  silence: number;
  loudestShare: number;
  means: Float32Array;
  meanShare: number;
  smoothing: number;
  output: Float32Array;
}

function growth(step: GrowthStep): void {
  const { powers, past, comparedRows, neighbourShare, means, meanShare, smoothing, output } = step;
  const bands = powers.length;
  let loudest = 0;
  for (let band = 0; band < bands; band++) loudest = Math.max(loudest, powers[band]!);
  const sharedFloor = step.silence + step.loudestShare * loudest;

  for (let band = 0; band < bands; band++) {
    let peak = 0;
    for (let row = 0; row < comparedRows; row++) peak = Math.max(peak, past[row * bands + band]!);
    const power = powers[band]!;
    const mean = means[band]!;
    const floor = sharedFloor + meanShare * mean;
    output[band] = (power + floor) / (peak + floor);
    means[band] = Math.max(mean + smoothing * (power - mean), SMOOTHER_FLOOR);
  }

  past.copyWithin(0, bands);
  const newestRow = past.length - bands;
  for (let band = 0; band < bands; band++) {
    const below = band > 0 ? powers[band - 1]! : 0;
    const above = band < bands - 1 ? powers[band + 1]! : 0;
    past[newestRow + band] = Math.max(powers[band]!, neighbourShare * Math.max(below, above));
  }
}

/** The step as the class in `assembly/growth.ts` lays it out. */
function growthFields(step: GrowthStep): Field[] {
  const { powers, past, comparedRows, means, output } = step;
  const numbers = [step.neighbourShare, step.silence, step.loudestShare, step.meanShare, step.smoothing].map(float);
  return [powers, powers.length, past, past.length / powers.length, comparedRows, means, output, ...numbers];
}

/** Sets its output to 1 when the novelty climbs over a bar, once in each climb. */
export interface ClimbStep {
  op: 'climb';
  novelty: Float32Array;
  /** The novelty of the last frames. Their mean is what must climb. */
  latest: Float32Array;
  /** The bar is this, plus a multiple of the recent mean, plus a multiple of the noise's mean. */
  threshold: number;
  recentRatio: number;
  recentSmoothing: number;
  noiseRatio: number;
  noiseSmoothing: number;
  /** The noise's mean takes no value over twice itself plus this, so onsets hardly move it. */
  noiseStep: number;
  state: Float64Array;
  output: Int32Array;
}

// The places in `ClimbStep.state`.
const PREVIOUS = 0;
const RECENT_MEAN = 1;
const NOISE_MEAN = 2;
const CLIMB_IS_MARKED = 3;

function climb(step: ClimbStep): void {
  const { novelty, latest, state, output } = step;
  let sum = 0;
  for (let age = latest.length - 1; age >= 0; age--) {
    latest[age] = age > 0 ? latest[age - 1]! : novelty[0]!;
    sum += latest[age]!;
  }
  const value = sum / latest.length;
  const recent = state[RECENT_MEAN]!;
  const noise = state[NOISE_MEAN]!;
  const bar = step.threshold + step.recentRatio * recent + step.noiseRatio * noise;

  if (value <= state[PREVIOUS]!) {
    state[CLIMB_IS_MARKED] = 0;
  } else if (value > bar && state[CLIMB_IS_MARKED] === 0) {
    state[CLIMB_IS_MARKED] = 1;
    output[0] = 1;
  }

  const clipped = Math.min(value, 2 * noise + step.noiseStep);
  state[PREVIOUS] = value;
  state[RECENT_MEAN] = Math.max(recent + step.recentSmoothing * (value - recent), SMOOTHER_FLOOR);
  state[NOISE_MEAN] = Math.max(noise + step.noiseSmoothing * (clipped - noise), SMOOTHER_FLOOR);
}

/** 1 if an onset was found since the frame before, unless it follows the last one too closely. */
export interface MarkStep {
  op: 'mark';
  /** Cleared here. */
  found: Int32Array;
  /** Frames that must lie between two onsets. */
  gap: number;
  framesToWait: Int32Array;
  output: Float32Array;
}

function mark({ found, gap, framesToWait, output }: MarkStep): void {
  const isOnset = found[0] === 1 && framesToWait[0] === 0;
  found[0] = 0;
  framesToWait[0] = isOnset ? gap : Math.max(0, framesToWait[0]! - 1);
  output[0] = isOnset ? 1 : 0;
}

export const loops: LoopSet = {
  js: { rise, growth, climb, mark },
  simd: { wasmText, fields: { growth: growthFields } },
};
