import type { LoopSet } from '../loop-set.js';
import type { LogStep, PowerStep, SpectrumStep, VectorStep } from '../steps.js';
import { type Field, float } from './fields.js';
import { type Butterflies, covers } from './radices.js';

const curveFields = (step: LogStep | PowerStep): Field[] => [
  step.input,
  step.output,
  step.output.length,
  float(step.offset),
  float(step.floor),
  float(step.gain),
  float(step.bias),
];

/** Each step as its class in `assembly/` lays it out. The order of the entries is that of `Op` there. */
const fields: { [S in VectorStep as S['op']]: (step: S) => Field[] | undefined } = {
  admit: (step) => [step.samples, float(step.scale), step.badCount],
  resample: (step) => [
    step.input,
    step.output,
    step.taps,
    step.weights,
    step.advances,
    step.advances.length,
    step.cursor,
    step.foldedTaps,
  ],
  cut: (step) => [step.input, step.output, step.output.length, step.removeMean, float(step.preEmphasis)],
  spectrum: ({ input, slides, output, imaginary, scalar, lanes }) =>
    lanes && [
      input,
      slides,
      output,
      imaginary,
      scalar.size / 8,
      lanes.radices,
      lanes.sources,
      lanes.window,
      lanes.twiddles,
      lanes.joinTwiddles,
      lanes.work,
    ],
  product: (step) => [step.input, step.output, step.output.length, step.groups, step.weights],
  dot: (step) => [step.left, step.right, step.left.length, step.output],
  affine: (step) => [step.input, step.output, step.output.length, step.scale, step.shift],
  log: curveFields,
  power: (step) => [...curveFields(step), float(step.exponent)],
};

/** The engine's own loops in SIMD, from a build that has these butterflies. */
export function simdLoops(wasmText: string, butterflies: Butterflies): LoopSet {
  const spectrum = (step: SpectrumStep): Field[] | undefined =>
    step.lanes && covers(butterflies, step.lanes.radices) ? fields.spectrum(step) : undefined;
  return { js: {}, simd: { wasmText, fields: { ...fields, spectrum } } };
}
