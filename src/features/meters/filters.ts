import { kaiserWindow } from '../../plan/kaiser.js';
import { HALF_TAPS } from './assembly/limits.js';
import { FILTER_SIZE } from './run/k-weighting.js';

/** BS.1770 gives K-weighting as two biquads at 48 kHz. These are the analogue filters that they come from. */
const SHELF = {
  hz: 1681.974450955533,
  q: 0.7071752369554196,
  gainDb: 3.999843853973347,
  bandShare: 0.4996667741545416,
};
const HIGH_PASS = { hz: 38.13547087602444, q: 0.5003270373238773 };

/** The weights of the powers of L, R, C, LFE, Ls and Rs. */
const CHANNEL_WEIGHTS = [1, 1, 1, 0, 1.41, 1.41];

/** Keeps the true peak's filter flat to 0.03 dB up to a third of the sample rate. */
const KAISER_BETA = 5.5;

/** The bilinear transform of two poles. `scale` is what the numerator must be divided by. */
function polesOf({ hz, q }: { hz: number; q: number }, rate: number): { k: number; scale: number; feedback: number[] } {
  const k = Math.tan((Math.PI * hz) / rate);
  const scale = 1 + k / q + k * k;
  return { k, scale, feedback: [(2 * (k * k - 1)) / scale, (1 - k / q + k * k) / scale] };
}

/** The `filters` of a `WeighStep`. Each channel's weight is part of its shelf. */
export function kWeightingFilters(rate: number): Float64Array {
  const { k, scale, feedback } = polesOf(SHELF, rate);
  const high = 10 ** (SHELF.gainDb / 20);
  const band = (high ** SHELF.bandShare * k) / SHELF.q;
  const numerator = [high + band + k * k, 2 * (k * k - high), high - band + k * k];
  const highPass = polesOf(HIGH_PASS, rate).feedback;

  const filters = new Float64Array(CHANNEL_WEIGHTS.length * FILTER_SIZE);
  for (const [row, weight] of CHANNEL_WEIGHTS.entries()) {
    const feedforward = numerator.map((value) => (Math.sqrt(weight) * value) / scale);
    const first = (row & ~1) * FILTER_SIZE + (row & 1);
    for (const [at, value] of [...feedforward, ...feedback, ...highPass].entries()) filters[first + 2 * at] = value;
  }
  return filters;
}

/** The `weights` of a `PeakStep`: a windowed sinc of 48 taps, the length in Annex 2 of BS.1770. */
export function oversamplingWeights(): Float32Array {
  const taper = kaiserWindow(KAISER_BETA);
  const impulse = (distance: number): number =>
    (Math.sin(Math.PI * distance) / (Math.PI * distance)) * taper(distance / HALF_TAPS);
  const weights = Array.from({ length: HALF_TAPS }, (_, tap) => {
    const near = impulse(tap + 0.25);
    const far = impulse(tap + 0.75);
    return [impulse(tap + 0.5), (near + far) / 2, (near - far) / 2];
  });
  return Float32Array.from(weights.flat().flatMap((weight) => [weight, weight, weight, weight]));
}
