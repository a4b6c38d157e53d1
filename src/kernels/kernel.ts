import { MelstreamError } from '../errors.js';
import { Heap } from './heap.js';
import { loops, type Step } from './loops.js';
import { SimdMachine } from './simd/machine.js';

/** WebAssembly SIMD, or its TypeScript twin. */
export type KernelName = 'simd' | 'js';
/** 'auto' takes SIMD wherever it can run. */
export type KernelChoice = KernelName | 'auto';

/** Runs steps in order. `start` and `end` are sample positions, for the steps that work on part of a stream. */
export type Program = (start: number, end: number) => void;

/** A plan loaded into memory of its own, ready to run. */
export interface Kernel<T> {
  readonly name: KernelName;
  /** The plan, with its arrays in that memory. The original is never written to. */
  readonly plan: T;
  /** Takes steps from `plan`. */
  compile(steps: readonly Step[]): Program;
  /** Returns every array to its first values. */
  reset(): void;
}

/** Loads a plan: any plain data that holds steps and typed arrays. */
export function loadKernel<T>(plan: T, choice: KernelChoice = 'auto'): Kernel<T> {
  const heap = new Heap(plan, SimdMachine.RESERVED_BYTES);
  const machine = choice === 'js' ? undefined : startMachine(heap.byteLength, choice);
  const memory = machine?.memory ?? new ArrayBuffer(heap.byteLength);
  heap.fill(memory);
  return {
    name: machine ? 'simd' : 'js',
    plan: heap.view(memory),
    compile: (steps) => compile(steps, machine),
    reset: () => heap.fill(memory),
  };
}

function startMachine(byteLength: number, choice: KernelChoice): SimdMachine | undefined {
  try {
    return new SimdMachine(byteLength);
  } catch (cause) {
    if (choice === 'auto') return undefined;
    throw new MelstreamError(
      'kernel-unavailable',
      `kernel is 'simd', but WebAssembly SIMD cannot start here (${cause}). ` +
        `Allow 'wasm-unsafe-eval' in the page's script-src, or use kernel: 'auto'.`,
      { cause },
    );
  }
}

function compile(steps: readonly Step[], machine: SimdMachine | undefined): Program {
  const parts: Program[] = [];
  for (let next = 0; next < steps.length; ) {
    // Neighbouring SIMD steps share one call into WebAssembly.
    const first = next;
    while (next < steps.length && machine?.supports(steps[next]!)) next++;
    if (machine && next > first) {
      parts.push(machine.compile(steps.slice(first, next)));
    } else {
      const step = steps[next++]!;
      const loop = loops[step.op] as (step: Step, start: number, end: number) => void;
      parts.push((start, end) => loop(step, start, end));
    }
  }
  if (parts.length === 1) return parts[0]!;
  return (start, end) => {
    for (let index = 0; index < parts.length; index++) parts[index]!(start, end);
  };
}
