/** For each band, 1 if an onset was found since the frame before, unless it follows the last one too closely. */
export interface MarkStep {
  op: 'mark';
  /** Cleared here. */
  found: Int32Array;
  /** Frames that must lie between two onsets. */
  gap: number;
  framesToWait: Int32Array;
  output: Float32Array;
}

export function mark({ found, gap, framesToWait, output }: MarkStep): void {
  for (let band = 0; band < output.length; band++) {
    const isOnset = found[band] === 1 && framesToWait[band] === 0;
    found[band] = 0;
    framesToWait[band] = isOnset ? gap : Math.max(0, framesToWait[band]! - 1);
    output[band] = isOnset ? 1 : 0;
  }
}
