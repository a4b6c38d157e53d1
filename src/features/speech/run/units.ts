// What a layer's units make of their weighted sums.
import type { Field } from '../../../engine/simd/fields.js';

/** output = max(0, input) */
export interface RectifyStep {
  op: 'rectify';
  input: Float32Array;
  output: Float32Array;
}

/** output = σ(input) = 1 / (1 + e^−input) */
export interface LogisticStep {
  op: 'logistic';
  input: Float32Array;
  output: Float32Array;
}

/** cells = σ(forget) · cells + σ(input) · tanh(cell), and output = σ(output) · tanh(cells). */
export interface LstmStep {
  op: 'lstm';
  /** The sums of all the input gates, then those of the forget, cell and output gates. */
  gates: Float32Array;
  /** A multiple of four. */
  cells: Float32Array;
  output: Float32Array;
}

export function rectify({ input, output }: RectifyStep): void {
  for (let unit = 0; unit < input.length; unit++) output[unit] = Math.max(0, input[unit]!);
}

export function logistic({ input, output }: LogisticStep): void {
  for (let unit = 0; unit < input.length; unit++) output[unit] = 1 / (1 + Math.exp(-input[unit]!));
}

export function lstm({ gates, cells, output }: LstmStep): void {
  const units = cells.length;
  for (let unit = 0; unit < units; unit++) {
    const admitted = Math.tanh(gates[2 * units + unit]!) / (1 + Math.exp(-gates[unit]!));
    const kept = cells[unit]! / (1 + Math.exp(-gates[units + unit]!));
    cells[unit] = kept + admitted;
    output[unit] = Math.tanh(cells[unit]!) / (1 + Math.exp(-gates[3 * units + unit]!));
  }
}

// The steps as the classes in `assembly/units.ts` lay them out.

export function unitFields({ input, output }: RectifyStep | LogisticStep): Field[] {
  return [input, input.length, output];
}

export function lstmFields({ gates, cells, output }: LstmStep): Field[] {
  return [gates, cells, cells.length, output];
}
