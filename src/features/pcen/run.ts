import type { LoopSet } from '../../engine/kernel.js';
import { SMOOTHER_FLOOR } from '../../engine/limits.js';
import { type Field, float } from '../../engine/simd/fields.js';
import { PCEN_CEILING } from './assembly/limits.js';
import { wasmText } from './generated/wasm.js';

export interface PcenStep {
  op: 'pcen';
  input: Float32Array;
  /** What the smoother follows. */
  tracked: Float32Array;
  output: Float32Array;
  smoother: Float32Array;
  /** The smoothing for the coming frame, then for all later ones. */
  smoothing: Float32Array;
  scale: number;
  gain: number;
  bias: number;
  power: number;
  epsilon: number;
}

function pcen(step: PcenStep): void {
  const { input, tracked, output, smoother, scale, gain, bias, power, epsilon } = step;
  const smoothing = step.smoothing[0]!;
  step.smoothing[0] = step.smoothing[1]!;
  const atSilence = bias ** power;
  for (let band = 0; band < output.length; band++) {
    const followed = Math.min(scale * tracked[band]!, PCEN_CEILING);
    const smoothed = Math.max((1 - smoothing) * smoother[band]! + smoothing * followed, SMOOTHER_FLOOR);
    smoother[band] = smoothed;
    const ratio = Math.min(scale * input[band]! * Math.exp(-gain * Math.log(epsilon + smoothed)), PCEN_CEILING);
    if (power === 0) output[band] = Math.log1p(ratio);
    else if (bias === 0) output[band] = Math.min(ratio ** power, PCEN_CEILING);
    else if (power === 0.5) output[band] = ratio / (Math.sqrt(ratio + bias) + atSilence);
    else output[band] = Math.min(atSilence * Math.expm1(power * Math.log1p(ratio / bias)), PCEN_CEILING);
  }
}

/** The step as the class in `assembly/pcen.ts` lays it out. */
function pcenFields(step: PcenStep): Field[] {
  const { input, tracked, output, smoother, smoothing, scale, gain, bias, power, epsilon } = step;
  const numbers = [scale, gain, bias, power, epsilon].map(float);
  return [input, tracked, output, output.length, smoother, smoothing, ...numbers];
}

export const loops: LoopSet = { js: { pcen }, simd: { wasmText, fields: { pcen: pcenFields } } };
