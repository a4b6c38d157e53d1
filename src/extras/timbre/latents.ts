/** A draw from the encoder's Gaussians. */
export interface LatentSample {
  latents: Float32Array;
  /** `beta` times the mean over the frames of their Kullback-Leibler divergence from a unit Gaussian. */
  penalty: number;
  /** From the rest of the loss's gradient in `latents`, gives the whole loss's in the means and log variances. */
  backward(latentGradient: Float32Array): Float32Array;
}

/** Box and Muller's transform. */
export function unitGaussian(random: () => number): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** Each row of `posterior` has `count` means, then `count` log variances. */
export function sampleLatents(
  posterior: Float32Array,
  count: number,
  beta: number,
  random: () => number,
): LatentSample {
  const latents = new Float32Array(posterior.length / 2);
  const weight = beta / (latents.length / count);
  const meanIndex = (at: number): number => 2 * at - (at % count);
  let penalty = 0;
  for (let at = 0; at < latents.length; at++) {
    const mean = posterior[meanIndex(at)]!;
    const logVariance = posterior[meanIndex(at) + count]!;
    latents[at] = mean + Math.exp(logVariance / 2) * unitGaussian(random);
    penalty += (weight * (mean ** 2 + Math.exp(logVariance) - 1 - logVariance)) / 2;
  }
  return {
    latents,
    penalty,
    backward(latentGradient) {
      const gradient = new Float32Array(posterior.length);
      for (let at = 0; at < latents.length; at++) {
        const mean = posterior[meanIndex(at)]!;
        const variance = Math.exp(posterior[meanIndex(at) + count]!);
        const slope = latentGradient[at]!;
        gradient[meanIndex(at)] = slope + weight * mean;
        gradient[meanIndex(at) + count] = (slope * (latents[at]! - mean) + weight * (variance - 1)) / 2;
      }
      return gradient;
    },
  };
}
