import type { Field } from '../../../engine/simd/fields.js';
import { SMALLEST_STATE } from '../assembly/limits.js';
import { type Rows, rowFields } from './rows.js';

/** K-weights each row, and carries on the running sum of the squares of all. */
export interface WeighStep {
  op: 'weighChannels';
  rows: Rows;
  /** For each two rows, interleaved: the shelf's b0 b1 b2 a1 a2, the high-pass's a1 a2, and six values of state. */
  filters: Float64Array;
  energy: Float64Array;
  /** Where `energy` has the sum so far. The sum after each new sample follows it. */
  energyAt: Int32Array;
}

export const FILTER_SIZE = 13;

export function weighChannels(step: WeighStep, start: number, end: number): void {
  const at = step.energyAt[0]!;
  const { energy } = step;
  for (let index = 1; index <= end - start; index++) energy[at + index] = energy[at]!;
  for (let row = 0; row < step.rows.count[0]!; row++) addEnergy(step, row, start, end);
}

/** x goes through the shelf to y, and y through the high-pass to z. */
function addEnergy({ rows, filters, energy, energyAt }: WeighStep, row: number, start: number, end: number): void {
  const coefficients = (row & ~1) * FILTER_SIZE + (row & 1);
  const b0 = filters[coefficients]!;
  const b1 = filters[coefficients + 2]!;
  const b2 = filters[coefficients + 4]!;
  const a1 = filters[coefficients + 6]!;
  const a2 = filters[coefficients + 8]!;
  const c1 = filters[coefficients + 10]!;
  const c2 = filters[coefficients + 12]!;
  const state = coefficients + 14;
  let x1 = filters[state]!;
  let x2 = filters[state + 2]!;
  let y1 = filters[state + 4]!;
  let y2 = filters[state + 6]!;
  let z1 = filters[state + 8]!;
  let z2 = filters[state + 10]!;
  const { samples } = rows;
  const rowStart = row * rows.length;
  let sum = 0;
  for (let at = start, out = energyAt[0]! + 1; at < end; at++, out++) {
    const x = samples[rowStart + at]!;
    const y = b0 * x + b1 * x1 + b2 * x2 - a2 * y2 - a1 * y1;
    const z = y - y1 - (y1 - y2) - c2 * z2 - c1 * z1;
    sum += z * z;
    energy[out]! += sum;
    x2 = x1;
    x1 = x;
    y2 = y1;
    y1 = y;
    z2 = z1;
    z1 = z;
  }
  filters[state] = x1;
  filters[state + 2] = x2;
  filters[state + 4] = Math.abs(y1) > SMALLEST_STATE ? y1 : 0;
  filters[state + 6] = Math.abs(y2) > SMALLEST_STATE ? y2 : 0;
  filters[state + 8] = Math.abs(z1) > SMALLEST_STATE ? z1 : 0;
  filters[state + 10] = Math.abs(z2) > SMALLEST_STATE ? z2 : 0;
}

/** The step as the class in `assembly/k-weighting.ts` lays it out. */
export function weighFields({ rows, filters, energy, energyAt }: WeighStep): Field[] {
  return [...rowFields(rows), filters, energy, energyAt];
}
