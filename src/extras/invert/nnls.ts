import { loadKernel } from '../../engine/kernel.js';
import { productStep, type Row } from '../../plan/matrix.js';

/** By then the bands fit far more closely than Griffin-Lim will follow them. */
const ITERATIONS = 30;
/** Keeps the weight of a silent band finite. Relative to the frame's largest band. */
const QUIETEST_BAND = 1e-30;

/**
 * Writes, over zeros, a spectrum x ≥ 0 that the filters F take to the bands m. A negative band counts as silent.
 * The search begins at `start`, whose fine structure it keeps, or else at a flat spectrum.
 */
export type BandSolver = (bands: Float32Array, spectrum: Float32Array, start?: Float32Array) => void;

/**
 * Non-negative least squares: minimises Σ (Fx − m)² / m, with each filter and its band scaled to unit sum. The
 * weights make quiet bands count. The update x ← x · Fᵀ1 / Fᵀ(Fx / m) (Lee and Seung, 2001) never raises that sum
 * and never makes a bin negative. There are more bins than bands, and so many solutions: from a flat start it finds
 * a smooth one, without the holes of a clipped pseudo-inverse. Bins under no filter stay zero.
 */
export function createBandSolver(filters: readonly Row[], bins: number): BandSolver {
  const sums = filters.map(({ weights }) => sumOf(weights));
  const rows = filters.map(({ first, weights }, band) => ({ first, weights: weights.map((w) => w / sums[band]!) }));
  const forward = productStep(rows, new Float32Array(bins));
  const { plan, compile } = loadKernel({ forward, backward: productStep(transpose(rows, bins), forward.output) });
  const filter = compile([plan.forward]);
  const spread = compile([plan.backward]);
  const spectrum = plan.forward.input;
  plan.forward.output.fill(1);
  spread(0, 0);
  const coverage = plan.backward.output.slice();

  return (bands, output, start) => {
    const levels = sums.map((sum, band) => (sum > 0 ? bands[band]! / sum : 0));
    const largest = Math.max(0, ...levels);
    if (largest === 0) return;
    const targets = Float32Array.from(levels, (level) => Math.max(level / largest, QUIETEST_BAND));
    if (start) spectrum.set(start);
    else spectrum.fill(1);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      filter(0, 0);
      divide(plan.forward.output, targets);
      spread(0, 0);
      update(spectrum, coverage, plan.backward.output);
    }
    for (let bin = 0; bin < bins; bin++) output[bin] = largest * spectrum[bin]!;
  };
}

function divide(values: Float32Array, divisors: Float32Array): void {
  for (let at = 0; at < values.length; at++) values[at]! /= divisors[at]!;
}

function update(spectrum: Float32Array, coverage: Float32Array, excess: Float32Array): void {
  for (let bin = 0; bin < spectrum.length; bin++) {
    spectrum[bin] = excess[bin]! > 0 ? (spectrum[bin]! * coverage[bin]!) / excess[bin]! : 0;
  }
}

function transpose(rows: readonly Row[], width: number): Row[] {
  const columns = Array.from({ length: width }, (): Row => ({ first: 0, weights: [] }));
  for (const [index, { first, weights }] of rows.entries()) {
    for (const [at, weight] of weights.entries()) {
      const column = columns[first + at]!;
      if (column.weights.length === 0) column.first = index;
      // An empty row may lie between two that share the column.
      while (column.first + column.weights.length < index) column.weights.push(0);
      column.weights.push(weight);
    }
  }
  return columns;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum;
}
