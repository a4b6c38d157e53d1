import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { climb } from './run/climb.js';
import { growth, growthFields } from './run/growth.js';
import { mark } from './run/mark.js';
import { rise } from './run/rise.js';

export const loops: LoopSet = {
  js: { rise, growth, climb, mark },
  simd: { wasmText, fields: { growth: growthFields } },
};
