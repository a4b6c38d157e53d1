/** Weights over `width` neighbouring frames. */
export interface DeltaPlan {
  slope: Float64Array;
  /** For Savitzky-Golay only; regression takes the slope twice. */
  curvature: Float64Array | undefined;
  /** Whether the second slope sees the outer first slopes repeated, rather than slopes of repeated frames. */
  repeatsSlopes: boolean;
}

/** Writes the delta of frame `index` of `count`. Frame t is in `rows[t % rows.length]`. */
export function computeDelta(
  { slope, curvature, repeatsSlopes }: DeltaPlan,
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
