// The two directions of diffusion. A time runs from 0, the clean values, to 1, pure noise.
import type { Random } from '../../src/extras/learn/random.js';
import { unitGaussian } from '../../src/extras/timbre/latents.js';

/** Estimates the clean values from noisy ones. */
export type Denoise = (noisy: Float32Array, time: number) => Float32Array;

/** ᾱ, the share of the variance that the clean values still have: a cosine schedule. */
export function signalShare(time: number): number {
  return Math.cos((Math.PI * time) / 2) ** 2;
}

/** Values with mean 0 and variance 1. */
export function gaussianNoise(length: number, random: Random): Float32Array {
  return Float32Array.from({ length }, () => unitGaussian(random));
}

/** The forward formula: z = √ᾱ·M + √(1 − ᾱ)·ε. */
export function addNoise(clean: Float32Array, noise: Float32Array, time: number): Float32Array {
  const cleanGain = Math.sqrt(signalShare(time));
  const noiseGain = Math.sqrt(1 - signalShare(time));
  return clean.map((value, at) => cleanGain * value + noiseGain * noise[at]!);
}

/** The forward formula, solved for ε. */
function noiseIn(noisy: Float32Array, clean: Float32Array, time: number): Float32Array {
  const cleanGain = Math.sqrt(signalShare(time));
  const noiseGain = Math.sqrt(1 - signalShare(time));
  return noisy.map((value, at) => (value - cleanGain * clean[at]!) / noiseGain);
}

/**
 * Walks from pure noise to a sample, by DDIM (Song et al., 2021). Each step estimates the clean values, and mixes them
 * again with less of the same noise. Returns the noise, then the values after each step: the last are the sample.
 */
export function removeNoise(noise: Float32Array, denoise: Denoise, steps: number): Float32Array[] {
  const path = [noise];
  for (let stepsLeft = steps; stepsLeft > 0; stepsLeft--) {
    const time = stepsLeft / steps;
    const nextTime = (stepsLeft - 1) / steps;
    const noisy = path.at(-1)!;
    const clean = denoise(noisy, time);
    path.push(addNoise(clean, noiseIn(noisy, clean, time), nextTime));
  }
  return path;
}
