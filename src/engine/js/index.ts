import { affine, dot, log, power, product } from './bands.js';
import { copy, divide, neighbourMax } from './plumbing.js';
import { admit, cut, resample } from './samples.js';
import { spectrum } from './spectrum.js';
import { emphasize, interpolate } from './stream.js';

/** The engine's own loops in TypeScript, each under its step's `op`. */
export const engineLoops = {
  admit,
  resample,
  interpolate,
  emphasize,
  cut,
  spectrum,
  product,
  dot,
  log,
  power,
  affine,
  copy,
  divide,
  neighbourMax,
};
