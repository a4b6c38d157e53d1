import type { Field } from '../../../engine/simd/fields.js';

/**
 * The tracker's belief: a probability for each pair of a beat period and a position in the beat, both in ticks.
 * This is the state space of Krebs, Böck and Widmer (2015), and the steps here are its forward pass.
 */
export interface Belief {
  /** The positions of the shortest period, then those of the next, and so on. Zeros fill each to a multiple of four. */
  states: Float32Array;
  /** Where each period's states start, and where the last one's end. */
  starts: Int32Array;
  shortestPeriod: number;
  /** The sum of each period's states. */
  masses: Float32Array;
}

/** Moves every state on by a tick. Those that reach the next beat may change their period there. */
export interface AdvanceStep {
  op: 'advance';
  isTick: Int32Array;
  belief: Belief;
  /** The chance of a change falls by this factor between each period and the one before it. */
  falloffs: Float32Array;
  /** For each period, what makes the chances of all its changes add up to 1. */
  shares: Float32Array;
  /** The chance that a beat of each period starts out of nothing, as when another piece begins. */
  restart: number;
  /** Work space: for each period, what reaches the next beat. */
  arrivals: Float32Array;
}

export function advance({ isTick, belief, falloffs, shares, restart, arrivals }: AdvanceStep): void {
  if (isTick[0] === 0) return;
  const { states, starts, shortestPeriod } = belief;
  const tempi = arrivals.length;
  for (let tempo = 0; tempo < tempi; tempo++) {
    const last = starts[tempo]! + shortestPeriod + tempo - 1;
    arrivals[tempo] = shares[tempo]! * states[last]!;
    states[last] = 0;
  }
  states.copyWithin(1, 0);

  // The chances fall exponentially with distance, so one pass each way does the work of a whole matrix.
  let fromShorter = 0;
  for (let tempo = 0; tempo < tempi; tempo++) {
    fromShorter = falloffs[tempo]! * fromShorter + arrivals[tempo]!;
    states[starts[tempo]!] = restart + fromShorter;
  }
  let fromLonger = 0;
  for (let tempo = tempi - 1; tempo > 0; tempo--) {
    fromLonger = falloffs[tempo]! * (fromLonger + arrivals[tempo]!);
    states[starts[tempo - 1]!]! += fromLonger;
  }
}

/** Works out the factors with which `weigh` takes this tick's evidence in. */
export interface EvidenceStep {
  op: 'evidence';
  isTick: Int32Array;
  belief: Belief;
  accent: Float32Array;
  /** A state on the beat gains the factor e^(gain · accent). */
  gain: number;
  /** For each period, the means of `WeighStep.straight` and of `WeighStep.swingChange`, and its swing. */
  meanStraight: Float32Array;
  meanSwingChange: Float32Array;
  swing: Float32Array;
  /** Each period grows by its preference, plus this weight times its salience. */
  preferences: Float32Array;
  salience: Float32Array;
  salienceWeight: number;
  surprise: Float32Array;
  factors: Float32Array;
}

export function evidence(step: EvidenceStep): void {
  if (step.isTick[0] === 0) return;
  const { meanStraight, meanSwingChange, swing, preferences, salience, salienceWeight, factors } = step;
  const { masses } = step.belief;
  let total = 0;
  for (let tempo = 0; tempo < masses.length; tempo++) total += masses[tempo]!;

  const surprise = Math.exp(step.gain * step.accent[0]!) - 1;
  step.surprise[0] = surprise;
  for (let tempo = 0; tempo < factors.length; tempo++) {
    const growth = 1 + preferences[tempo]! + salienceWeight * salience[tempo]!;
    const meanExpected = meanStraight[tempo]! + swing[tempo]! * meanSwingChange[tempo]!;
    // A short period expects an accent more often. Without this divisor, any accent would count for it.
    const byChance = 1 + surprise * meanExpected;
    factors[tempo] = growth / (byChance * total);
  }
}

/** Multiplies each state by its period's factor and by 1 + surprise · expected, and sums each period's states. */
export interface WeighStep {
  op: 'weigh';
  isTick: Int32Array;
  belief: Belief;
  /** A state expects an accent by straight + swing · swingChange, from 0 to 1. The swing is that of its period. */
  straight: Float32Array;
  swingChange: Float32Array;
  swing: Float32Array;
  surprise: Float32Array;
  factors: Float32Array;
}

export function weigh({ isTick, belief, straight, swingChange, swing, surprise, factors }: WeighStep): void {
  if (isTick[0] === 0) return;
  const { states, starts, masses } = belief;
  for (let tempo = 0; tempo < masses.length; tempo++) {
    const factor = factors[tempo]!;
    const slope = factor * surprise[0]!;
    const share = swing[tempo]!;
    const end = starts[tempo + 1]!;
    let mass = 0;
    for (let state = starts[tempo]!; state < end; state++) {
      const expected = straight[state]! + share * swingChange[state]!;
      const weighed = states[state]! * (factor + slope * expected);
      states[state] = weighed;
      mass += weighed;
    }
    masses[tempo] = mass;
  }
}

export function weighFields({ isTick, belief, straight, swingChange, swing, surprise, factors }: WeighStep): Field[] {
  const { states, starts, masses } = belief;
  return [isTick, states, starts, masses, masses.length, straight, swingChange, swing, surprise, factors];
}
