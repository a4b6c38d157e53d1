/** The mean rise of band levels, in dB, over what they and their neighbours have lately been. */
export interface RiseStep {
  op: 'rise';
  levels: Float32Array;
  /** The largest level among each band's neighbours. */
  nearby: Float32Array;
  /** The largest level of all. */
  loudest: Float32Array;
  /** dB below the loudest band, under which a change is not counted. */
  range: number;
  /** `nearby`, smoothed over the frames before. */
  recent: Float32Array;
  smoothing: number;
  output: Float32Array;
}

export function rise({ levels, nearby, loudest, range, recent, smoothing, output }: RiseStep): void {
  // Silence is 0 dB only to within rounding, and must give no rise.
  const floor = Math.max(loudest[0]! - range, 1e-3);
  let sum = 0;
  for (let band = 0; band < levels.length; band++) {
    const before = Math.max(recent[band]!, floor);
    sum += Math.max(0, levels[band]! - before);
    recent[band] = before + smoothing * (nearby[band]! - before);
  }
  output[0] = sum / levels.length;
}
