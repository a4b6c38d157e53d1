import type { FeatureMatrix } from '../../features/frame.js';
import type { MixtureComponent } from './model.js';
import { bestIndex, logSumExp } from './scores.js';

/** The density of a mixture of diagonal Gaussians. */
export class Mixture {
  /** After `logDensity`: ln(weight · density) of that frame under each component. */
  readonly logTerms: Float64Array;
  readonly #width: number;
  readonly #means: Float64Array;
  /** 1 / 2σ² */
  readonly #sharpness: Float64Array;
  /** Each component's term at its mean. */
  readonly #logPeaks: Float64Array;

  constructor(components: readonly MixtureComponent[]) {
    this.logTerms = new Float64Array(components.length);
    this.#width = components[0]!.means.length;
    this.#means = Float64Array.from(components.flatMap(({ means }) => means));
    this.#sharpness = Float64Array.from(components.flatMap(({ variances }) => variances)).map((value) => 0.5 / value);
    this.#logPeaks = Float64Array.from(components, ({ weight, variances }) =>
      variances.reduce((sum, variance) => sum - 0.5 * Math.log(2 * Math.PI * variance), Math.log(weight)),
    );
  }

  /** Of the frame at `start` in `data`. */
  logDensity(data: Float32Array, start: number): number {
    const width = this.#width;
    const means = this.#means;
    const sharpness = this.#sharpness;
    for (let component = 0, at = 0; component < this.logTerms.length; component++) {
      let term = this.#logPeaks[component]!;
      for (let column = 0; column < width; column++, at++) {
        const distance = data[start + column]! - means[at]!;
        term -= sharpness[at]! * distance * distance;
      }
      this.logTerms[component] = term;
    }
    return logSumExp(this.logTerms);
  }

  meanLogLikelihood({ data, shape: [frames, width] }: FeatureMatrix): number {
    let sum = 0;
    for (let start = 0; start < data.length; start += width) sum += this.logDensity(data, start);
    return sum / frames;
  }

  /**
   * How far the frames lie from their likeliest components, in standard deviations: the root mean square over the
   * frames, in the column where that is largest. Frames drawn from the mixture give a little over 1.
   */
  deviation({ data, shape: [frames, width] }: FeatureMatrix): number {
    const squares = new Float64Array(width);
    for (let start = 0; start < data.length; start += width) {
      this.logDensity(data, start);
      const first = bestIndex(this.logTerms) * width;
      for (let column = 0; column < width; column++) {
        const distance = data[start + column]! - this.#means[first + column]!;
        squares[column]! += 2 * this.#sharpness[first + column]! * distance * distance;
      }
    }
    return Math.sqrt(squares[bestIndex(squares)]! / frames);
  }
}
