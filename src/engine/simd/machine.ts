import type { Step } from '../steps.js';
import { textToBinary } from './binary-text.js';
import type { Field, SimdModule } from './fields.js';

/** Runs the steps from address `first` to address `last`. */
type Run = (first: number, last: number, start: number, end: number) => void;

const WORD_BYTES = 4;
const STEP_BYTES = 64;
const PAGE_BYTES = 65536;
/** Below this address the FFT parks vectors. */
const FIRST_STEP_ADDRESS = 2048;

const compiled = new Map<string, WebAssembly.Module>();

function compileOnce({ wasmText }: SimdModule): WebAssembly.Module {
  if (!compiled.has(wasmText)) compiled.set(wasmText, new WebAssembly.Module(textToBinary(wasmText)));
  return compiled.get(wasmText)!;
}

/** One WebAssembly memory, and the modules that work in it. They run lists of steps, written to its start. */
export class SimdMachine {
  /** The bytes that come before the heap. */
  static readonly RESERVED_BYTES: number = 32768;

  readonly memory: ArrayBuffer;
  readonly #wasmMemory: WebAssembly.Memory;
  readonly #modules: readonly SimdModule[];
  readonly #instances = new Map<SimdModule, Run>();
  #nextAddress = FIRST_STEP_ADDRESS;

  /** Throws where WebAssembly SIMD cannot run. */
  constructor(byteLength: number, modules: readonly SimdModule[]) {
    compileOnce(modules[0]!);
    const pages = Math.ceil(byteLength / PAGE_BYTES);
    this.#wasmMemory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.memory = this.#wasmMemory.buffer;
    this.#modules = modules;
  }

  /** The module that can run this step, if any can. */
  moduleFor(step: Step): SimdModule | undefined {
    return this.#modules.find(({ fields }) => fields[step.op]?.(step as never));
  }

  /** Makes one call into WebAssembly of steps that are all this module's. */
  compile(module: SimdModule, steps: readonly Step[]): (start: number, end: number) => void {
    const first = this.#nextAddress;
    for (const step of steps) {
      const op = Object.keys(module.fields).indexOf(step.op);
      const fields = module.fields[step.op]!(step as never)!;
      this.#writeStep([op, ...fields]);
    }
    const last = this.#nextAddress - STEP_BYTES;
    const run = this.#instantiateOnce(module);
    return (start, end) => run(first, last, start, end);
  }

  #writeStep(fields: readonly Field[]): void {
    const reserved = this.#nextAddress < SimdMachine.RESERVED_BYTES ? STEP_BYTES : 0;
    // The view's bounds catch a step with too many fields, and a plan with too many steps.
    const words = new DataView(this.memory, this.#nextAddress, reserved);
    for (const [index, field] of fields.entries()) {
      const at = WORD_BYTES * index;
      if (ArrayBuffer.isView(field)) words.setInt32(at, field.byteOffset, true);
      else if (typeof field === 'object') words.setFloat32(at, field.float, true);
      else words.setInt32(at, Number(field ?? 0), true);
    }
    this.#nextAddress += STEP_BYTES;
  }

  #instantiateOnce(module: SimdModule): Run {
    if (!this.#instances.has(module)) {
      const instance = new WebAssembly.Instance(compileOnce(module), { env: { memory: this.#wasmMemory } });
      this.#instances.set(module, instance.exports.run as Run);
    }
    return this.#instances.get(module)!;
  }
}
