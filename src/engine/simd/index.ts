import type { LogStep, PowerStep, VectorStep } from '../steps.js';
import { type Field, float, type SimdModule } from './fields.js';
import { wasmText } from './generated/wasm.js';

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
    step.cursor,
    step.period,
    (step.period / step.up) * step.down,
    step.pairs,
    step.pairs.byteLength,
    step.weights,
    step.staging,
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
  product: (step) => [step.input, step.output, step.output.length, step.groups, step.weights, step.isDense],
  dot: (step) => [step.left, step.right, step.left.length, step.output],
  affine: (step) => [step.input, step.output, step.output.length, step.scale, step.shift],
  log: curveFields,
  power: (step) => [...curveFields(step), float(step.exponent)],
};

export const engineModule: SimdModule = { wasmText, fields };
