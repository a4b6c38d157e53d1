import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { contrast, contrastFields } from './run/contrast.js';
import { convolve, convolveFields } from './run/convolve.js';
import { logistic, lstm, lstmFields, rectify, unitFields } from './run/units.js';

/** In the order of `Op` in `assembly/index.ts`. */
const fields = {
  contrast: contrastFields,
  convolve: convolveFields,
  rectify: unitFields,
  lstm: lstmFields,
  logistic: unitFields,
};

export const loops: LoopSet = { js: { contrast, convolve, rectify, lstm, logistic }, simd: { wasmText, fields } };
