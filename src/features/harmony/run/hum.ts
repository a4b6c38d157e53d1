import type { Partials } from './pitch-classes.js';

/** The grid holds its frequency to about a thousandth, and noise moves a peak a little. */
const TOLERANCE_SHARE = 0.002;
const TOLERANCE_HZ = 0.3;
/** Hum has one of its first harmonics. No note at A = 440 Hz lies on those, though F4 does lie on 7 × 50 Hz. */
const LOW_HARMONICS = 4;
/** Sound is hum if its harmonics add up to this many times the amplitude of the strongest other partial. */
const DOMINANCE = 8;

/** Takes all the partials away if they are those of mains hum, whose harmonics would pass for a major chord. */
export interface HumStep {
  op: 'dropHum';
  partials: Partials;
  mainsHz: number;
}

export function dropHum({ partials, mainsHz }: HumStep): void {
  const { count, frequencies, weights } = partials;
  let humSum = 0;
  let strongestLow = 0;
  let strongestOther = 0;
  for (let index = 0; index < count[0]!; index++) {
    const hz = frequencies[index]!;
    const amplitude = weights[index]! * weights[index]!;
    const harmonic = (hz / mainsHz + 0.5) | 0;
    const isHum = Math.abs(hz - harmonic * mainsHz) < TOLERANCE_HZ + TOLERANCE_SHARE * hz;
    humSum += isHum ? amplitude : 0;
    strongestLow = Math.max(strongestLow, isHum && harmonic <= LOW_HARMONICS ? amplitude : 0);
    strongestOther = Math.max(strongestOther, isHum ? 0 : amplitude);
  }
  if (humSum > DOMINANCE * strongestOther && strongestLow > strongestOther) count[0] = 0;
}
