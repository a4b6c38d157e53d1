import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { crossSpectrum, crossSpectrumFields, similarity, similarityFields } from './run/correlation.js';
import { removeHum } from './run/hum.js';
import { findPeaks, peaksFields } from './run/peaks.js';
import { period } from './run/period.js';
import { spanFields, takeSpan } from './run/span.js';
import { voicing } from './run/voicing.js';

export const loops: LoopSet = {
  js: { removeHum, takeSpan, crossSpectrum, similarity, findPeaks, period, voicing },
  simd: {
    wasmText,
    fields: {
      takeSpan: spanFields,
      crossSpectrum: crossSpectrumFields,
      similarity: similarityFields,
      findPeaks: peaksFields,
    },
  },
};
