import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { climb } from './run/climb.js';
import { forget } from './run/forget.js';
import { growth, growthFields } from './run/growth.js';
import { fadingPeak, hitStrength, hits, onsetContext } from './run/hits.js';
import { mark } from './run/mark.js';
import { rise } from './run/rise.js';

export const loops: LoopSet = {
  js: { rise, growth, forget, climb, fadingPeak, hitStrength, onsetContext, hits, mark },
  simd: { wasmText, fields: { growth: growthFields } },
};
