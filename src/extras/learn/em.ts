import { Mixture } from './mixture.js';
import type { MixtureComponent } from './model.js';
import { Moments } from './moments.js';
import type { Pace } from './pace.js';
import type { Random } from './random.js';

/** No variance falls below this share of its column's, or a component could shrink onto one repeated frame. */
const VARIANCE_FLOOR = 0.01;
/** A column that never changed tells no class from another. Were it narrow, a change later would swamp every score. */
const CONSTANT_COLUMN_VARIANCE = 1;
/** A frame with a smaller share in a component is left out of its sums. */
const NEGLIGIBLE_SHARE = 1e-8;
const FRAMES_PER_PACE = 1024;

/** The least variance of each column, from the frames of all classes. */
export function varianceFloors(frames: readonly Float32Array[]): number[] {
  const moments = new Moments(frames[0]!);
  for (const frame of frames) moments.add(frame, 1);
  return moments
    .estimate()
    .variances.map((variance) => (variance > 0 ? VARIANCE_FLOOR * variance : CONSTANT_COLUMN_VARIANCE));
}

/** Expectation-maximisation of one mixture of diagonal Gaussians. */
export class MixtureFit {
  components: MixtureComponent[] = [];
  readonly #frames: readonly Float32Array[];
  readonly #floors: readonly number[];
  readonly #pace: Pace;

  constructor(frames: readonly Float32Array[], floors: readonly number[], pace: Pace) {
    this.#frames = frames;
    this.#floors = floors;
    this.#pace = pace;
  }

  /** Picks frames that lie far apart (k-means++), and makes a component of the frames nearest to each. */
  async start(count: number, random: Random): Promise<void> {
    const frames = this.#frames;
    const distances = new Float64Array(frames.length).fill(Number.POSITIVE_INFINITY);
    const nearest = new Int32Array(frames.length);
    const clusters: Moments[] = [];
    let centre = frames[Math.floor(random() * frames.length)];
    for (; centre && clusters.length < count; centre = frames[drawIndex(distances, random)]) {
      await this.#pace();
      for (const [at, frame] of frames.entries()) {
        const distance = this.#squaredDistance(frame, centre);
        if (distance >= distances[at]!) continue;
        distances[at] = distance;
        nearest[at] = clusters.length;
      }
      clusters.push(new Moments(centre));
    }
    for (const [at, frame] of frames.entries()) clusters[nearest[at]!]!.add(frame, 1);
    this.#maximize(clusters);
  }

  /** One iteration. Returns the mean log-likelihood of a frame before it. */
  async step(): Promise<number> {
    const frames = this.#frames;
    const mixture = new Mixture(this.components);
    const clusters = this.components.map(({ means }) => new Moments(means));
    let total = 0;
    for (let at = 0; at < frames.length; at++) {
      if (at % FRAMES_PER_PACE === 0) await this.#pace();
      const logDensity = mixture.logDensity(frames[at]!, 0);
      total += logDensity;
      for (let component = 0; component < clusters.length; component++) {
        const share = Math.exp(mixture.logTerms[component]! - logDensity);
        if (share > NEGLIGIBLE_SHARE) clusters[component]!.add(frames[at]!, share);
      }
    }
    this.#maximize(clusters);
    return total / frames.length;
  }

  #maximize(clusters: readonly Moments[]): void {
    const alive = clusters.filter(({ mass }) => mass > 0);
    const total = alive.reduce((sum, { mass }) => sum + mass, 0);
    this.components = alive.map((cluster) => {
      const { means, variances } = cluster.estimate();
      const floored = variances.map((variance, column) => Math.max(variance, this.#floors[column]!));
      return { weight: cluster.mass / total, means, variances: floored };
    });
  }

  /** With each column scaled by its spread, so that c0 alone does not decide. */
  #squaredDistance(from: Float32Array, to: Float32Array): number {
    let sum = 0;
    for (let column = 0; column < from.length; column++) {
      sum += (from[column]! - to[column]!) ** 2 / this.#floors[column]!;
    }
    return sum;
  }
}

/** An index, with a chance in proportion to its weight; −1 if all weights are zero. */
function drawIndex(weights: Float64Array, random: Random): number {
  let remaining = random() * weights.reduce((sum, weight) => sum + weight, 0);
  return weights.findIndex((weight) => {
    remaining -= weight;
    return remaining < 0;
  });
}
