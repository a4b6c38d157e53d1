import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { accent, blendAccents } from './run/accent.js';
import { likeliestPeriod, likeliestPhase } from './run/estimate.js';
import { correlateAccents, correlateFields, periodicity } from './run/periodicity.js';
import { advance, evidence, weigh, weighFields } from './run/pointer.js';
import { activity, pulse } from './run/pulse.js';

export const loops: LoopSet = {
  js: {
    accent,
    blendAccents,
    correlateAccents,
    periodicity,
    advance,
    evidence,
    weigh,
    likeliestPeriod,
    likeliestPhase,
    activity,
    pulse,
  },
  simd: { wasmText, fields: { correlateAccents: correlateFields, weigh: weighFields } },
};
