import type { Row } from '../dsp/matrix.js';

/** By then the bands of real recordings fit to −50 dB, far closer than Griffin-Lim will follow them. */
const ITERATIONS = 30;
/** Keeps the weight of a silent band finite. Relative to the frame's largest band. */
const QUIETEST_BAND = 1e-30;

/** Finds a spectrum x ≥ 0 that the filters F take to the bands m ≥ 0. */
export type BandSolver = (bands: ArrayLike<number>) => Float64Array;

/**
 * Non-negative least squares: minimises Σ (Fx − m)² / m, with each filter and its band scaled to unit sum. The
 * weights make quiet bands count. The update x ← x · Fᵀ1 / Fᵀ(Fx / m) (Lee and Seung, 2001) never raises that sum
 * and never makes a bin negative. There are more bins than bands, and so many solutions: from a flat start it finds
 * a smooth one, without the holes of a clipped pseudo-inverse. Bins under no filter stay zero.
 *
 * The solver returns the same array each time.
 */
export function createBandSolver(filters: readonly Row[], bins: number): BandSolver {
  const rows = filters.flatMap(({ first, weights }, band) => {
    const sum = sumOf(weights);
    return sum > 0 ? [{ band, first, sum, weights: Float64Array.from(weights, (weight) => weight / sum) }] : [];
  });
  const coverage = new Float64Array(bins);
  for (const { first, weights } of rows) for (const [at, weight] of weights.entries()) coverage[first + at]! += weight;
  const spectrum = new Float64Array(bins);
  const excess = new Float64Array(bins);

  function improve(targets: readonly number[]): void {
    excess.fill(0);
    for (let row = 0; row < rows.length; row++) {
      const { first, weights } = rows[row]!;
      let band = 0;
      for (let at = 0; at < weights.length; at++) band += weights[at]! * spectrum[first + at]!;
      const ratio = band / targets[row]!;
      for (let at = 0; at < weights.length; at++) excess[first + at]! += weights[at]! * ratio;
    }
    for (let bin = 0; bin < bins; bin++) spectrum[bin]! *= excess[bin]! > 0 ? coverage[bin]! / excess[bin]! : 0;
  }

  return (bands) => {
    const levels = rows.map(({ band, sum }) => bands[band]! / sum);
    const largest = Math.max(0, ...levels);
    spectrum.fill(largest);
    if (largest === 0) return spectrum;
    const targets = levels.map((level) => Math.max(level, QUIETEST_BAND * largest));
    for (let iteration = 0; iteration < ITERATIONS; iteration++) improve(targets);
    return spectrum;
  };
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum;
}
