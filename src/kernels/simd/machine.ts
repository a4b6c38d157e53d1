import type { Step } from '../loops.js';
import type { LogStep, PowerStep, VectorStep } from '../steps.js';
import { textToBinary } from './binary-text.js';
import { wasmText } from './generated/wasm.js';

/** An array stands for its address, and a pair of brackets marks a float. */
type Field = ArrayBufferView | undefined | number | boolean | [number];

const curveFields = (step: LogStep | PowerStep): Field[] => [
  step.input,
  step.output,
  step.output.length,
  [step.offset],
  [step.floor],
  [step.gain],
  [step.bias],
];

/** Each step as its class in `assembly/` lays it out. The order of the entries is that of `Op` there. */
const FIELDS: { [S in VectorStep as S['op']]: (step: S) => Field[] } = {
  admit: (step) => [step.samples, [step.scale], step.badCount],
  resample: (step) => [
    step.input,
    step.output,
    step.taps,
    step.weights,
    step.advances,
    step.advances.length,
    step.cursor,
  ],
  cut: (step) => [step.input, step.output, step.output.length, step.removeMean, [step.preEmphasis]],
  spectrum: ({ input, slides, output, imaginary, scalar, lanes }) => [
    input,
    slides,
    output,
    imaginary,
    scalar.size / 8,
    lanes?.radices,
    lanes?.sources,
    lanes?.window,
    lanes?.twiddles,
    lanes?.joinTwiddles,
    lanes?.work,
  ],
  product: (step) => [step.input, step.output, step.output.length, step.groups, step.weights],
  dot: (step) => [step.left, step.right, step.left.length, step.output],
  affine: (step) => [step.input, step.output, step.output.length, step.scale, step.shift],
  log: curveFields,
  power: (step) => [...curveFields(step), [step.exponent]],
  pcen: (step) => [
    step.input,
    step.tracked,
    step.output,
    step.output.length,
    step.smoother,
    step.smoothing,
    [step.scale],
    [step.gain],
    [step.bias],
    [step.power],
    [step.epsilon],
  ],
};

const STEP_BYTES = 64;
const PAGE_BYTES = 65536;
/** Below this address the module parks vectors. */
const FIRST_STEP_ADDRESS = 2048;

let compiled: WebAssembly.Module | undefined;

/** One instance of the SIMD module. It runs lists of steps, written to the start of its memory. */
export class SimdMachine {
  /** The bytes that come before the heap. */
  static readonly RESERVED_BYTES: number = 16384;

  readonly memory: ArrayBuffer;
  readonly #run: (first: number, last: number, start: number, end: number) => void;
  #nextAddress = FIRST_STEP_ADDRESS;

  constructor(byteLength: number) {
    compiled ??= new WebAssembly.Module(textToBinary(wasmText));
    const pages = Math.ceil(byteLength / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.#run = new WebAssembly.Instance(compiled, { env: { memory } }).exports.run as () => void;
    this.memory = memory.buffer;
  }

  supports(step: Step): boolean {
    return step.op === 'spectrum' ? step.lanes !== undefined : step.op in FIELDS;
  }

  compile(steps: readonly Step[]): (start: number, end: number) => void {
    const words = new DataView(this.memory, 0, SimdMachine.RESERVED_BYTES);
    const first = this.#nextAddress;
    for (const step of steps as VectorStep[]) {
      const fields = (FIELDS[step.op] as (step: VectorStep) => Field[])(step);
      for (const [index, field] of [Object.keys(FIELDS).indexOf(step.op), ...fields].entries()) {
        const address = this.#nextAddress + 4 * index;
        if (Array.isArray(field)) words.setFloat32(address, field[0], true);
        else words.setInt32(address, typeof field === 'object' ? field.byteOffset : Number(field ?? 0), true);
      }
      this.#nextAddress += STEP_BYTES;
    }
    const last = this.#nextAddress - STEP_BYTES;
    const run = this.#run;
    return (start, end) => run(first, last, start, end);
  }
}
