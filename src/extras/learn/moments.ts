import type { MixtureComponent } from './model.js';

/** Weighted sums of frames, from which one Gaussian is estimated. */
export class Moments {
  mass = 0;
  /** Sums are taken about a point near the mean, so that a small variance survives the subtraction. */
  readonly #origin: Float64Array;
  readonly #sums: Float64Array;
  readonly #squares: Float64Array;

  constructor(origin: ArrayLike<number>) {
    this.#origin = Float64Array.from(origin);
    this.#sums = new Float64Array(origin.length);
    this.#squares = new Float64Array(origin.length);
  }

  add(frame: Float32Array, weight: number): void {
    const origin = this.#origin;
    const sums = this.#sums;
    const squares = this.#squares;
    this.mass += weight;
    for (let column = 0; column < frame.length; column++) {
      const offset = frame[column]! - origin[column]!;
      sums[column]! += weight * offset;
      squares[column]! += weight * offset * offset;
    }
  }

  estimate(): Pick<MixtureComponent, 'means' | 'variances'> {
    const offsets = Array.from(this.#sums, (sum) => sum / this.mass);
    return {
      means: offsets.map((offset, column) => this.#origin[column]! + offset),
      variances: offsets.map((offset, column) => this.#squares[column]! / this.mass - offset ** 2),
    };
  }
}
