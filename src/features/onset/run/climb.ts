import { SMOOTHER_FLOOR } from '../../../engine/limits.js';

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
  /** The noise's multiple lies between these two, by the number of onsets that have lately come. */
  busyNoiseRatio: number;
  steadyNoiseRatio: number;
  noiseSmoothing: number;
  /** The noise's mean takes no value over twice itself plus this, so onsets hardly move it. */
  noiseStep: number;
  /** The share of that number that each frame keeps. Climbs that are fewer than `attackFrames` apart count once. */
  countRetention: number;
  attackFrames: number;
  state: Float64Array;
  output: Int32Array;
}

// The places in `ClimbStep.state`.
const PREVIOUS = 0;
const RECENT_MEAN = 1;
const NOISE_MEAN = 2;
const CLIMB_IS_MARKED = 3;
const ONSET_COUNT = 4;
const ATTACK_FRAMES_LEFT = 5;

/** Sound is steady up to the first of these counts, which its own start gives it, and busy from the second. */
const STEADY_COUNT = 1;
const BUSY_COUNT = 3;

export function climb(step: ClimbStep): void {
  const { novelty, latest, state, output } = step;
  let sum = 0;
  for (let age = latest.length - 1; age >= 0; age--) {
    latest[age] = age > 0 ? latest[age - 1]! : novelty[0]!;
    sum += latest[age]!;
  }
  const value = sum / latest.length;
  const recent = state[RECENT_MEAN]!;
  const noise = state[NOISE_MEAN]!;
  const count = state[ONSET_COUNT]!;
  const busyness = Math.min(Math.max((count - STEADY_COUNT) / (BUSY_COUNT - STEADY_COUNT), 0), 1);
  const noiseRatio = step.steadyNoiseRatio + busyness * (step.busyNoiseRatio - step.steadyNoiseRatio);
  const bar = step.threshold + step.recentRatio * recent + noiseRatio * noise;

  const isClimbing = value > state[PREVIOUS]!;
  const isOnset = isClimbing && value > bar && state[CLIMB_IS_MARKED] === 0;
  if (!isClimbing) state[CLIMB_IS_MARKED] = 0;
  if (isOnset) {
    state[CLIMB_IS_MARKED] = 1;
    output[0] = 1;
  }

  const framesLeft = Math.max(state[ATTACK_FRAMES_LEFT]! - 1, 0);
  const isNewAttack = isOnset && framesLeft === 0;
  state[ATTACK_FRAMES_LEFT] = Math.max(framesLeft, Number(isNewAttack) * step.attackFrames);
  state[ONSET_COUNT] = Math.max(step.countRetention * count + Number(isNewAttack), SMOOTHER_FLOOR);

  const clipped = Math.min(value, 2 * noise + step.noiseStep);
  state[PREVIOUS] = value;
  state[RECENT_MEAN] = Math.max(recent + step.recentSmoothing * (value - recent), SMOOTHER_FLOOR);
  state[NOISE_MEAN] = Math.max(noise + step.noiseSmoothing * (clipped - noise), SMOOTHER_FLOOR);
}
