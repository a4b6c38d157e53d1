import type { DeltaOptions } from '../config/types.js';
import type { DeltaPlan } from '../engine/deltas.js';

export function planDeltas({ width, method }: Required<DeltaOptions>): DeltaPlan {
  const half = width >> 1;
  const offsets = new Float64Array(width).map((_, index) => index - half);
  // Least squares along a polynomial that is orthogonal to those of lower degree.
  const fit = (polynomial: Float64Array, factorial: number): Float64Array => {
    const squaredNorm = polynomial.reduce((sum, value) => sum + value ** 2, 0);
    return polynomial.map((value) => (factorial * value) / squaredNorm);
  };
  const parabola = offsets.map((offset) => offset ** 2 - (half * (half + 1)) / 3);
  const curvature = method === 'savitzkyGolay' ? fit(parabola, 2) : undefined;
  return { slope: fit(offsets, 1), curvature, repeatsSlopes: method === 'regression' };
}

/** How many later frames a delta of this order reads. */
export function deltaLookAhead({ slope, curvature }: DeltaPlan, order: number): number {
  return (slope.length >> 1) * (curvature ? 1 : order);
}
