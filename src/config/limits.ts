// The limits that a config and a preset's arguments share.
import { byType, type Check, integer, listOf, number, oneOf, rule } from './check.js';

/** Hz: from the recorders of heart sounds to those of bats. */
export const MIN_RATE = 1000;
export const MAX_RATE = 768_000;
export const MAX_FFT_SIZE = 32768;
export const MAX_BANDS = 1024;
export const MAX_SAMPLES = 2 ** 20;

export const checkRate: Check = integer(MIN_RATE, MAX_RATE);
export const checkKernel: Check = oneOf('auto', 'simd', 'js');
export const fftSize: Check = integer(16, MAX_FFT_SIZE);
export const windowSize: Check = integer(1, MAX_FFT_SIZE);
export const hopSize: Check = integer(1, MAX_SAMPLES);
export const bandCount: Check = integer(1, MAX_BANDS);
export const hertz: Check = number(0, MAX_RATE / 2);
export const fraction: Check = number(0, 1);
export const amount: Check = number(0, 1e12);
export const positive: Check = number(1e-30, 1e12);
export const exponent: Check = number(0.1, 4);
export const inputScale: Check = number(1e-6, 2 ** 32);
export const lifter: Check = number(0, 10000);
export const weights: Check = listOf(number(-100, 100), 1, MAX_FFT_SIZE);
export const deltaWidth: Check = rule(
  'an odd number from 3 to 99',
  (width) => typeof width === 'number' && width % 2 === 1 && width >= 3 && width <= 99,
);

/** One value for all columns, or a list with one for each. */
export function perColumn(item: Check): Check {
  return byType({ number: item, array: listOf(item, 1, MAX_BANDS + 1) });
}
