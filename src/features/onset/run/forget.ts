/**
 * Makes running values forget a bang, which would take many of their time constants to fade. At the end of each span
 * of frames, a value is cut down to a multiple of its input's peak in that span.
 */
export interface ForgetStep {
  op: 'forget';
  input: Float32Array;
  values: Float32Array;
  ratio: number;
  /** A multiple of `framesPerLook`. */
  framesPerSpan: number;
  /** The frames overlap, so the peaks need only look at one in this many. */
  framesPerLook: number;
  frame: Int32Array;
  peaks: Float32Array;
}

export function forget({ input, values, ratio, framesPerSpan, framesPerLook, frame, peaks }: ForgetStep): void {
  frame[0] = (frame[0]! + 1) % framesPerSpan;
  if (frame[0] % framesPerLook > 0) return;
  for (let at = 0; at < peaks.length; at++) {
    if (input[at]! > peaks[at]!) peaks[at] = input[at]!;
  }
  if (frame[0] > 0) return;
  for (let at = 0; at < peaks.length; at++) values[at] = Math.min(values[at]!, ratio * peaks[at]!);
  peaks.fill(0);
}
