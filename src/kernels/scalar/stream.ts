/** y[n] = x[n] − coefficient · x[n−1] over `samples[start…end)`, in place. */
export interface EmphasizeStep {
  op: 'emphasize';
  samples: Float32Array;
  coefficient: number;
  previous: Float32Array;
}

export function emphasize({ samples, coefficient, previous }: EmphasizeStep, start: number, end: number): void {
  let before = previous[0]!;
  for (let index = start; index < end; index++) {
    const sample = samples[index]!;
    samples[index] = sample - coefficient * before;
    before = sample;
  }
  previous[0] = before;
}

/** Resampling by `up` / `down` where there are too many phases to store: blends the two nearest stored ones. */
export interface InterpolateStep {
  op: 'interpolate';
  input: Float32Array;
  output: Float32Array;
  up: number;
  down: number;
  taps: number;
  /** Rows of `taps` weights, for delays evenly spread from 0 to 1 sample. */
  weights: Float32Array;
  /** The read position, the write position, and the next delay in 1/`up` of a sample. */
  cursor: Int32Array;
}

export function interpolate(step: InterpolateStep, _start: number, end: number): void {
  const { input, output, up, down, taps, weights, cursor } = step;
  while (cursor[0]! + taps <= end) {
    const read = cursor[0]!;
    const phase = (cursor[2]! / up) * (weights.length / taps - 1);
    const row = (phase | 0) * taps;
    let early = 0;
    let late = 0;
    for (let tap = 0; tap < taps; tap++) {
      early += input[read + tap]! * weights[row + tap]!;
      late += input[read + tap]! * weights[row + taps + tap]!;
    }
    output[cursor[1]!++] = early + (late - early) * (phase - (phase | 0));
    cursor[0]! += ((cursor[2]! + down) / up) | 0;
    cursor[2] = (cursor[2]! + down) % up;
  }
}
