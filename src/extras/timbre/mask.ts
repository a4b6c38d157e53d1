// The last step of a mask: amplitudes = volume × softmax(log comb + mask + gains × guides).
// The guides let the network sharpen the peaks, or trust the note less, without having to learn where the peaks lie.
import { softmax } from '../nn/activations.js';
import { type Pass, type Tensor, withChannels } from '../nn/layer.js';
import { scaleRows } from '../nn/rows.js';

/** Two fits to each frame's bands, as the logarithm of each bin's share of the volume; and that volume. */
export interface Fits {
  /** The fit that starts from a comb at the note. */
  logCombShares: Float32Array;
  /** The fit that starts from a flat spectrum, as `timbreToMagnitude` does. */
  logFlatShares: Float32Array;
  volumes: Float32Array;
}

/** Runs of bins that share their gains. They widen towards the top, as the bands do. */
const REGIONS = 32;
/** A gain moves many bins at once, so it learns more slowly than the mask. */
const GAIN_SCALE = 0.3;
/** The logarithm of the share that sharpening leaves as it is: about that of a weak peak. */
const PIVOT = -4;

/** The network's outputs for a frame: the mask, the gains towards the comb, and the gains that sharpen. */
export function maskWidth(bins: number): number {
  return bins + 2 * REGIONS;
}

function regionsOf(bins: number): Int32Array {
  return Int32Array.from({ length: bins }, (_, bin) => REGIONS * Math.sqrt(bin / bins));
}

function scoresOf(outputs: Float32Array, { logCombShares, logFlatShares, volumes }: Fits, bins: number): Float32Array {
  const regions = regionsOf(bins);
  const scores = new Float32Array(logCombShares.length);
  for (let frame = 0; frame < volumes.length; frame++) {
    const row = frame * maskWidth(bins);
    for (let bin = 0; bin < bins; bin++) {
      const at = frame * bins + bin;
      const comb = logCombShares[at]!;
      const flat = logFlatShares[at]!;
      const gains = row + bins + regions[bin]!;
      const guided = outputs[gains]! * (comb - flat) + outputs[gains + REGIONS]! * (flat - PIVOT);
      scores[at] = comb + outputs[row + bin]! + GAIN_SCALE * guided;
    }
  }
  return scores;
}

/** The backward run of `scoresOf`. */
function outputGradientOf(scoreGradient: Float32Array, fits: Fits, bins: number): Float32Array {
  const { logCombShares, logFlatShares, volumes } = fits;
  const regions = regionsOf(bins);
  const gradient = new Float32Array(volumes.length * maskWidth(bins));
  for (let frame = 0; frame < volumes.length; frame++) {
    const row = frame * maskWidth(bins);
    gradient.set(scoreGradient.subarray(frame * bins, (frame + 1) * bins), row);
    for (let bin = 0; bin < bins; bin++) {
      const at = frame * bins + bin;
      const flat = logFlatShares[at]!;
      const gains = row + bins + regions[bin]!;
      const slope = GAIN_SCALE * scoreGradient[at]!;
      gradient[gains]! += slope * (logCombShares[at]! - flat);
      gradient[gains + REGIONS]! += slope * (flat - PIVOT);
    }
  }
  return gradient;
}

export function applyMask({ data, shape }: Tensor, fits: Fits, bins: number): Pass {
  const shares = softmax.forward({ data: scoresOf(data, fits, bins), shape: withChannels(shape, bins) });
  return {
    output: { data: scaleRows(shares.output.data, fits.volumes), shape: shares.output.shape },
    backward: (gradient) => outputGradientOf(shares.backward(scaleRows(gradient, fits.volumes)), fits, bins),
  };
}
