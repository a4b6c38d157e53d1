import type { LoopSet } from '../loop-set.js';
import { affine, dot, log, power, product } from './bands.js';
import { copy, replaceZeros } from './plumbing.js';
import { interpolate, resample } from './resample.js';
import { admit, cut } from './samples.js';
import { spectrum } from './spectrum.js';
import { emphasize } from './stream.js';

/** The engine's loops that serve both kernels, each under its step's `op`. */
export const commonLoops: LoopSet = { js: { emphasize, copy, replaceZeros } };

/** The twins of its SIMD loops. They run where WebAssembly cannot, and for the sizes and rates that it does not cover. */
export const fallbackLoops: LoopSet = {
  js: { admit, resample, interpolate, cut, spectrum, product, dot, log, power, affine },
};
