import type { Field } from '../../../engine/simd/fields.js';
import { CORRELATION, MOMENTARY_TENTHS } from './readings.js';

/** Σl², Σr² and Σlr */
export interface CorrelateStep {
  op: 'correlateChannels';
  left: Float32Array;
  right: Float32Array;
  products: Float32Array;
}

export function correlateChannels({ left, right, products }: CorrelateStep, start: number, end: number): void {
  let leftSquares = 0;
  let rightSquares = 0;
  let both = 0;
  for (let at = start; at < end; at++) {
    leftSquares += left[at]! * left[at]!;
    rightSquares += right[at]! * right[at]!;
    both += left[at]! * right[at]!;
  }
  products[0] = leftSquares;
  products[1] = rightSquares;
  products[2] = both;
}

/** The step as the class in `assembly/correlation.ts` lays it out. */
export function correlateFields({ left, right, products }: CorrelateStep): Field[] {
  return [left, right, products];
}

const SUMS = 3;

/** Σlr / √(Σl² · Σr²), over the current tenth of a second and the three before it. */
export class CorrelationWindow {
  readonly #products: Float32Array;
  /** The step's three sums for each tenth, the current one first. */
  readonly #sums = new Float64Array(SUMS * MOMENTARY_TENTHS);

  constructor({ products }: CorrelateStep) {
    this.#products = products;
  }

  /** Takes what the step has just found. A mono source plays its one channel on both sides. */
  add(isMono: boolean): void {
    for (let at = 0; at < SUMS; at++) this.#sums[at]! += this.#products[isMono ? 0 : at]!;
  }

  endTenth(): void {
    this.#sums.copyWithin(SUMS, 0);
    this.#sums.fill(0, 0, SUMS);
  }

  read(reading: Float32Array): void {
    const sums = this.#sums;
    let leftSquares = 0;
    let rightSquares = 0;
    let both = 0;
    for (let at = 0; at < sums.length; at += SUMS) {
      leftSquares += sums[at]!;
      rightSquares += sums[at + 1]!;
      both += sums[at + 2]!;
    }
    const scale = Math.sqrt(leftSquares * rightSquares);
    reading[CORRELATION] = scale > 0 ? Math.max(-1, Math.min(1, both / scale)) : 0;
  }

  restart(): void {
    this.#sums.fill(0);
  }
}
