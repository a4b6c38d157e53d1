import type { Belief } from './pointer.js';

/** The likeliest period of some masses. */
export interface PeakStep {
  op: 'likeliestPeriod';
  isTick: Int32Array;
  masses: Float32Array;
  /** The running mean of each period's share of the masses. The peak is sought in these. */
  shares: Float32Array;
  smoothing: number;
  shortestPeriod: number;
  /** For each period, how many on either side of it count as the same tempo. */
  reaches: Int32Array;
  /** In ticks: the mean of the periods around the peak. */
  output: Float32Array;
}

export function likeliestPeriod(step: PeakStep): void {
  if (step.isTick[0] === 0) return;
  const { masses, shares, smoothing, reaches } = step;
  const tempi = masses.length;
  let total = 0;
  for (let tempo = 0; tempo < tempi; tempo++) total += masses[tempo]!;
  const weight = smoothing / total;
  let peak = 0;
  for (let tempo = 0; tempo < tempi; tempo++) {
    // Every period keeps some mass, so none of these decays into a denormal.
    shares[tempo] = (1 - smoothing) * shares[tempo]! + weight * masses[tempo]!;
    if (shares[tempo]! > shares[peak]!) peak = tempo;
  }

  const last = Math.min(peak + reaches[peak]!, tempi - 1);
  let sum = 0;
  let moment = 0;
  for (let tempo = Math.max(peak - reaches[peak]!, 0); tempo <= last; tempo++) {
    sum += shares[tempo]!;
    moment += tempo * shares[tempo]!;
  }
  step.output[0] = step.shortestPeriod + moment / sum;
}

/** The likeliest position in the beat, among the periods near the likeliest one. */
export interface PhaseStep {
  op: 'likeliestPhase';
  isTick: Int32Array;
  belief: Belief;
  period: Float32Array;
  reaches: Int32Array;
  /** Work space: the probability of each part of the beat. Part 0 is centred on the beat. */
  histogram: Float32Array;
  /** In beats. */
  output: Float32Array;
}

export function likeliestPhase(step: PhaseStep): void {
  if (step.isTick[0] === 0) return;
  fillHistogram(step);

  const { histogram, output } = step;
  const parts = histogram.length;
  let largestSum = 0;
  for (let part = 0; part < parts; part++) {
    const before = histogram[part > 0 ? part - 1 : parts - 1]!;
    const after = histogram[part < parts - 1 ? part + 1 : 0]!;
    const sum = before + histogram[part]! + after;
    if (sum > largestSum) {
      largestSum = sum;
      output[0] = (part + (after - before) / sum) / parts;
    }
  }
}

function fillHistogram({ belief, period, reaches, histogram }: PhaseStep): void {
  const { states, starts, shortestPeriod } = belief;
  const parts = histogram.length;
  const centre = Math.round(period[0]!) - shortestPeriod;
  const last = Math.min(centre + reaches[centre]!, reaches.length - 1);
  for (let part = 0; part < parts; part++) histogram[part] = 0;
  for (let tempo = Math.max(centre - reaches[centre]!, 0); tempo <= last; tempo++) {
    const ticks = shortestPeriod + tempo;
    const partsPerTick = parts / ticks;
    for (let tick = 0; tick < ticks; tick++) {
      const part = (tick * partsPerTick + 0.5) | 0;
      histogram[part < parts ? part : 0]! += states[starts[tempo]! + tick]!;
    }
  }
}
