import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { crossSpectrum, crossSpectrumFields, similarity, similarityFields } from './run/correlation.js';
import { keepHistory } from './run/history.js';
import { period } from './run/period.js';
import { voicing } from './run/voicing.js';

export const loops: LoopSet = {
  js: { keepHistory, crossSpectrum, similarity, period, voicing },
  simd: { wasmText, fields: { crossSpectrum: crossSpectrumFields, similarity: similarityFields } },
};
