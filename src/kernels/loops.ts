import { affine, dot, log, pcen, power, product } from './js/bands.js';
import { admit, cut, resample } from './js/samples.js';
import { spectrum } from './js/spectrum.js';
import { crossings, divide, flatness, flux, moments, rolloff } from './scalar/descriptors.js';
import { rise, trigger } from './scalar/onset.js';
import { period, similarity } from './scalar/pitch.js';
import { copy, neighbourMax } from './scalar/plumbing.js';
import { emphasize, interpolate } from './scalar/stream.js';

/**
 * Every inner loop in TypeScript, under its step's `op`. Those from `js/` have SIMD twins; those from `scalar/`
 * serve both kernels. None may allocate, so no fraction crosses a call: V8 would box it.
 */
export const loops = {
  admit,
  resample,
  cut,
  spectrum,
  product,
  dot,
  log,
  power,
  pcen,
  affine,
  copy,
  neighbourMax,
  emphasize,
  interpolate,
  divide,
  crossings,
  moments,
  rolloff,
  flatness,
  flux,
  rise,
  trigger,
  similarity,
  period,
};

export type Step = Parameters<(typeof loops)[keyof typeof loops]>[0];
