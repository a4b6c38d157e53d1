import type { Loss } from '../nn/losses.js';

const DB_PER_NEPER = 10 / Math.LN10;
/** About 40 dB under the energy of a loud excerpt. An excerpt that is all but silent then has little say. */
const ENERGY_FLOOR = 0.01;

/** The mean over a batch's excerpts of their amplitude relative squared error, in dB. */
export function arseLoss(predicted: Float32Array, target: Float32Array, excerpts: number): Loss {
  const length = predicted.length / excerpts;
  const gradient = new Float32Array(predicted.length);
  let value = 0;
  for (let start = 0; start < predicted.length; start += length) {
    let error = ENERGY_FLOOR;
    let energy = ENERGY_FLOOR;
    for (let at = start; at < start + length; at++) {
      error += (predicted[at]! - target[at]!) ** 2;
      energy += target[at]! ** 2;
    }
    value += (DB_PER_NEPER * Math.log(error / energy)) / excerpts;
    const gain = (2 * DB_PER_NEPER) / (error * excerpts);
    for (let at = start; at < start + length; at++) gradient[at] = gain * (predicted[at]! - target[at]!);
  }
  return { value, gradient };
}
