// Cuts a band of `bandOnsets`, and the spectrum around it, into parts. A drum raises all of a band's parts at once,
// and a note only a few.

import { refuse } from '../../config/check.js';
import type { Row } from '../../plan/matrix.js';
import { BIN_HZ } from './frames.js';
import type { OnsetBand } from './options.js';

const PARTS_OF_BAND = 8;
const PARTS_OF_OCTAVE = 4;

/** Each part is a row that gives its power from the spectrum. A region outside the spectrum has none. */
export interface Regions {
  own: Row[];
  /** The octaves on either side. */
  below: Row[];
  above: Row[];
  /** One part for all that is higher still. */
  beyond: Row[];
}

export const evenWeights = (count: number, total = 1): number[] => new Array<number>(count).fill(total / count);

/** Equal musical intervals, of a bin at the least. */
function partsOf(minHz: number, maxHz: number, count: number, topHz: number): Row[] {
  // In bins, where bin k runs from k to k + 1. Bin 0 holds only an offset.
  const edgeOf = (hz: number): number => Math.max(Math.min(hz, topHz) / BIN_HZ + 0.5, 1);
  const low = edgeOf(minHz);
  const high = edgeOf(maxHz);
  const steps = Array.from({ length: count + 1 }, (_, step) => Math.round(low * (high / low) ** (step / count)));
  const edges = [...new Set(steps)];
  return edges.slice(1).map((end, part) => ({ first: edges[part]!, weights: evenWeights(end - edges[part]!) }));
}

/** `path` is the user's name for the band. */
export function regionsOf({ minHz, maxHz }: OnsetBand, path: string, topHz: number): Regions {
  if (maxHz <= minHz) refuse(`${path}.maxHz (${maxHz}) is not above its minHz (${minHz}). Widen the band.`);
  if (minHz >= topHz) {
    refuse(`${path}.minHz is ${minHz}, but at this sample rate onsets are heard only up to ${topHz} Hz. Lower it.`);
  }
  const own = partsOf(minHz, maxHz, PARTS_OF_BAND, topHz);
  // A band that is narrower than a bin takes the one that it lies in.
  if (own.length === 0) own.push({ first: Math.max(Math.round(minHz / BIN_HZ), 1), weights: [1] });

  // The sound beyond may all lie in one bin, so its total is compared with the band's, and not its mean.
  const ownBins = own.reduce((total, { weights }) => total + weights.length, 0);
  const toTotal = ({ first, weights }: Row): Row => ({ first, weights: weights.map(() => 1 / ownBins) });
  return {
    own,
    below: partsOf(minHz / 2, minHz, PARTS_OF_OCTAVE, topHz),
    above: partsOf(maxHz, 2 * maxHz, PARTS_OF_OCTAVE, topHz),
    beyond: partsOf(2 * maxHz, topHz, 1, topHz).map(toTotal),
  };
}
