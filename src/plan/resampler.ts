import type { Settings } from '../config/resolve.js';
import type { ResamplerPlan } from '../engine/resampler.js';
import { LOW_PASSES } from './low-pass.js';

/** A larger table would cost more in cache misses than interpolation does. */
const MAX_WEIGHTS = 2 ** 19;
/** Blending between this many delays per period of the lower rate errs by less than −100 dB. */
const INTERPOLATED_PHASES = 512;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Turns one group's filters into their even and odd parts: see `ResampleStep.foldedTaps`. */
function fold(weights: Float32Array, foldedTaps: number): Float32Array {
  return weights.slice(0, 16 * Math.ceil(foldedTaps / 8)).map((weight, at) => {
    const tap = 4 * (at >> 4) + (at & 3);
    const row = (at >> 2) & 3;
    const opposite = weights[at + 4 * (3 - 2 * row)]!;
    // A half before the middle, and nothing after it. A tap in the very middle is its own mirror image.
    const share = (1 + Math.sign(foldedTaps - 1 - 2 * tap)) / 4;
    return share * (row < 2 ? opposite + weight : opposite - weight);
  });
}

/** Plans resampling into `output`, for blocks of up to `blockSize` samples. */
export function planResampler(settings: Settings, blockSize: number, output: Float32Array): ResamplerPlan {
  const { inputRate, sampleRate: outputRate, resampler } = settings;
  const up = outputRate / greatestCommonDivisor(inputRate, outputRate);
  const down = (up * inputRate) / outputRate;
  const nyquist = Math.min(1, up / down);
  const { reach, impulse } = LOW_PASSES[resampler](nyquist, up, down);

  const lead = reach - 1;
  const groups = up / greatestCommonDivisor(up, 4);
  const taps = 8 * Math.ceil((2 * reach + Math.ceil((3 * down) / up)) / 8);
  const delaySeconds = (taps - lead) / inputRate;
  const buffers = { input: new Float32Array(taps + 2 * blockSize), output, cursor: new Int32Array(3) };

  if (4 * groups * taps > MAX_WEIGHTS) {
    const phases = Math.ceil(INTERPOLATED_PHASES * nyquist);
    const weights = new Float32Array((phases + 1) * taps).map((_, at) =>
      impulse((at % taps) - lead - Math.floor(at / taps) / phases),
    );
    return { lead, delaySeconds, up, down, step: { op: 'interpolate', ...buffers, up, down, taps, weights } };
  }

  const firstInput = (group: number): number => Math.floor((4 * group * down) / up);
  const filters = new Float32Array(4 * groups * taps).map((_, at) => {
    const group = Math.floor(at / (4 * taps));
    const tap = 4 * ((at % (4 * taps)) >> 4) + (at & 3);
    const outputIndex = 4 * group + ((at >> 2) & 3);
    return impulse(firstInput(group) + tap - lead - (outputIndex * down) / up);
  });
  const advances = new Int32Array(groups).map((_, group) => firstInput(group + 1) - firstInput(group));
  const foldedTaps = up === 1 ? 2 * lead + 1 + 3 * down : 0;
  const weights = foldedTaps ? fold(filters, foldedTaps) : filters;
  return { lead, delaySeconds, up, down, step: { op: 'resample', ...buffers, taps, weights, advances, foldedTaps } };
}
