import type { DeltaOptions } from '../config/types.js';

/** Weights over `width` neighbouring frames. */
export interface DeltaWeights {
  slope: Float64Array;
  /** For Savitzky-Golay only; regression takes the slope twice. */
  curvature: Float64Array | undefined;
  /** Whether the second slope sees the outer first slopes repeated, rather than slopes of repeated frames. */
  repeatsSlopes: boolean;
}

export function deltaWeights({ width, method }: Required<DeltaOptions>): DeltaWeights {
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

/** Writes the delta of frame `index` of `count`. Frame t is in `rows[t % rows.length]`. */
export function computeDelta(
  { slope, curvature, repeatsSlopes }: DeltaWeights,
  order: number,
  rows: readonly Float32Array[],
  index: number,
  count: number,
  output: Float32Array,
): void {
  const half = slope.length >> 1;
  const last = count - 1;
  const centre = curvature && count >= slope.length ? Math.min(Math.max(index, half), last - half) : index;
  const weights = curvature && order === 2 ? curvature : slope;
  const outerHalf = !curvature && order === 2 ? half : 0;
  output.fill(0);
  for (let outer = -outerHalf; outer <= outerHalf; outer++) {
    const middle = repeatsSlopes ? Math.min(Math.max(centre + outer, 0), last) : centre + outer;
    for (let inner = -half; inner <= half; inner++) {
      const weight = weights[half + inner]! * (outerHalf ? slope[half + outer]! : 1);
      const row = rows[Math.min(Math.max(middle + inner, 0), last) % rows.length]!;
      for (let column = 0; column < output.length; column++) output[column]! += weight * row[column]!;
    }
  }
}
