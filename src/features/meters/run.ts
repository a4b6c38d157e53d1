import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { correlateChannels, correlateFields } from './run/correlation.js';
import { weighChannels, weighFields } from './run/k-weighting.js';
import { Meter } from './run/meter.js';
import { takeReading } from './run/readings.js';
import { peakBetweenSamples, peakFields, peakOfSamples } from './run/true-peak.js';

export const loops: LoopSet = {
  js: { weighChannels, peakOfSamples, peakBetweenSamples, correlateChannels, takeReading },
  simd: {
    wasmText,
    fields: {
      weighChannels: weighFields,
      peakOfSamples: peakFields,
      peakBetweenSamples: peakFields,
      correlateChannels: correlateFields,
    },
  },
  taps: { meter: Meter },
};
