// Equations 7 and 8 of Martinsson and Sandsten (2024): one DMEL run against a search over D fixed windows.

import { sum } from '../../test/support/statistics.js';
import { printTable } from './report.js';

const SAMPLES_PER_MS = 8;
const HOP = 80;
const BANDS = 64;
const BEST_MS = 35;
const SEARCH_MS = [20, 300];

/** `count` window lengths in samples, evenly spaced. */
const lengths = (fromMs: number, toMs: number, count: number) =>
  Array.from({ length: count }, (_, at) => SAMPLES_PER_MS * (fromMs + ((toMs - fromMs) * at) / (count - 1)));

/** C_DMEL / C_baseline, with cost constants C₁ for the FFT and C₂ for the network. The signal's length cancels. */
function quotient(searched: number, startMs: number, fftCost: number, networkCost: number) {
  // The window is assumed to move by 1 ms in each step.
  const steps = Math.abs(BEST_MS - startMs);
  const tried = lengths(SEARCH_MS[0], SEARCH_MS[1], searched);
  const baseline = steps * sum(tried.map((size) => fftCost * Math.log(size) + (networkCost * 2 * BANDS) / size));
  const passed = lengths(startMs, BEST_MS, steps);
  return sum(passed.map((size) => (fftCost * size * Math.log(size) + networkCost * BANDS) / HOP)) / baseline;
}

export function runCost() {
  printTable(
    ['Windows searched, D', 'Network dominates', 'FFT dominates, from 20 ms', 'FFT dominates, from 300 ms'],
    [2, 5, 10, 20, 50].map((searched) => [
      searched,
      quotient(searched, 20, 0, 1).toFixed(2),
      ...SEARCH_MS.map((startMs) => quotient(searched, startMs, 1, 0).toFixed(2)),
    ]),
  );
}
