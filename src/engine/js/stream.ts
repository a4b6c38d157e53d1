import { type EmphasizeStep, type InterpolateStep, PHASE, READ, WRITTEN } from '../steps.js';

export function emphasize({ samples, coefficient, previous }: EmphasizeStep, start: number, end: number): void {
  let before = previous[0]!;
  for (let index = start; index < end; index++) {
    const sample = samples[index]!;
    samples[index] = sample - coefficient * before;
    before = sample;
  }
  previous[0] = before;
}

export function interpolate(step: InterpolateStep, _start: number, end: number): void {
  const { input, output, up, down, taps, weights, cursor } = step;
  while (cursor[READ]! + taps <= end) {
    const read = cursor[READ]!;
    const phase = (cursor[PHASE]! / up) * (weights.length / taps - 1);
    const row = (phase | 0) * taps;
    let early = 0;
    let late = 0;
    for (let tap = 0; tap < taps; tap++) {
      early += input[read + tap]! * weights[row + tap]!;
      late += input[read + tap]! * weights[row + taps + tap]!;
    }
    output[cursor[WRITTEN]!++] = early + (late - early) * (phase - (phase | 0));
    cursor[READ]! += ((cursor[PHASE]! + down) / up) | 0;
    cursor[PHASE] = (cursor[PHASE]! + down) % up;
  }
}
