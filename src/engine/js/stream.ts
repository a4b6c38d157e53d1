import type { EmphasizeStep } from '../steps.js';

export function emphasize({ samples, coefficient, previous }: EmphasizeStep, start: number, end: number): void {
  let before = previous[0]!;
  for (let index = start; index < end; index++) {
    const sample = samples[index]!;
    samples[index] = sample - coefficient * before;
    before = sample;
  }
  previous[0] = before;
}
