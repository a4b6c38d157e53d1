/** 1 if an onset was found since the frame before, unless it follows the last one too closely. */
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
  const isOnset = found[0] === 1 && framesToWait[0] === 0;
  found[0] = 0;
  framesToWait[0] = isOnset ? gap : Math.max(0, framesToWait[0]! - 1);
  output[0] = isOnset ? 1 : 0;
}
