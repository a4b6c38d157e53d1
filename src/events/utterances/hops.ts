import type { OwnedFloats } from '../../owned-floats.js';

/** The sound that one frame brought. */
export interface Hop {
  /** Absent if the frame was lost. */
  samples: Float32Array | undefined;
  isSpeech: boolean;
}

/** A lost hop becomes silence, so that the rest keep their times. */
export function joinHops(hops: readonly Hop[], hopSize: number): OwnedFloats {
  const joined = new Float32Array(hops.length * hopSize);
  for (const [at, { samples }] of hops.entries()) if (samples) joined.set(samples, at * hopSize);
  return joined;
}

/**
 * The quietest place to cut, from before hop `first` to before hop `last`: the one with the least mean energy in the
 * `reach` hops on each side. Of equally quiet places it is the latest.
 */
export function findQuietestCut(hops: readonly Hop[], first: number, last: number, reach: number): number {
  const energyBefore = [0];
  for (const hop of hops) energyBefore.push(energyBefore.at(-1)! + energyOf(hop));

  let quietest = last;
  let leastEnergy = Number.POSITIVE_INFINITY;
  for (let cut = first; cut <= last; cut++) {
    const from = Math.max(0, cut - reach);
    const to = Math.min(hops.length, cut + reach);
    const energy = (energyBefore[to]! - energyBefore[from]!) / (to - from);
    if (energy > leastEnergy) continue;
    quietest = cut;
    leastEnergy = energy;
  }
  return quietest;
}

function energyOf({ samples }: Hop): number {
  return samples?.reduce((sum, sample) => sum + sample * sample, 0) ?? 0;
}
