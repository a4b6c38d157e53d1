import { MelstreamError } from '../errors.js';
import { Heap } from './heap.js';
import { commonLoops, fallbackLoops } from './js/index.js';
import type { LoopSet } from './loop-set.js';
import type { SimdModule } from './simd/fields.js';
import { engineModule } from './simd/index.js';
import { SimdMachine } from './simd/machine.js';
import type { Step } from './steps.js';
import type { Program, TapClass } from './tap.js';

export type { LoopSet, Program };

/** WebAssembly SIMD, or its TypeScript twin. */
export type KernelName = 'simd' | 'js';
/** 'auto' takes SIMD wherever it can run. */
export type KernelChoice = KernelName | 'auto';

/** A plan loaded into memory of its own, ready to run. */
export interface Kernel<T> {
  readonly name: KernelName;
  /** The plan, with its arrays in that memory. The original is never written to. */
  readonly plan: T;
  readonly taps: Record<string, TapClass>;
  /** Takes steps from `plan`. */
  compile(steps: readonly Step[]): Program;
  /** Returns every array to its first values. */
  reset(): void;
}

/** Loads a plan: any plain data that holds steps and typed arrays. `families` has the loops that are not the engine's. */
export function loadKernel<T>(plan: T, choice: KernelChoice = 'auto', families: readonly LoopSet[] = []): Kernel<T> {
  return loadKernelWith(plan, choice, [fallbackLoops, ...families]);
}

/** As `loadKernel`, for a worklet. It has the TypeScript twins of the engine's SIMD loops only if they are in `sets`. */
export function loadKernelWith<T>(plan: T, choice: KernelChoice, sets: readonly LoopSet[]): Kernel<T> {
  const loops: LoopSet['js'] = Object.assign({}, commonLoops.js, ...sets.map(({ js }) => js));
  const modules = [engineModule, ...sets.flatMap(({ simd }) => simd ?? [])];
  const heap = new Heap(plan, SimdMachine.RESERVED_BYTES);
  const machine = choice === 'js' ? undefined : startMachine(heap.byteLength, modules, choice);
  const memory = machine?.memory ?? new ArrayBuffer(heap.byteLength);
  heap.fill(memory);
  return {
    name: machine ? 'simd' : 'js',
    plan: heap.view(memory),
    taps: Object.assign({}, ...sets.map(({ taps }) => taps)),
    compile: (steps) => compile(steps, loops, machine),
    reset: () => heap.fill(memory),
  };
}

function startMachine(byteLength: number, modules: SimdModule[], choice: KernelChoice): SimdMachine | undefined {
  try {
    return new SimdMachine(byteLength, modules);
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

function compile(steps: readonly Step[], loops: LoopSet['js'], machine: SimdMachine | undefined): Program {
  const parts: Program[] = [];
  const modules = steps.map((step) => machine?.moduleFor(step));
  let first = 0;
  while (first < steps.length) {
    const module = modules[first];
    let next = first + 1;
    if (machine && module) {
      // Neighbouring steps of a module share one call into WebAssembly.
      while (modules[next] === module) next++;
      parts.push(machine.compile(module, steps.slice(first, next)));
    } else {
      const step = steps[first]!;
      const loop = loops[step.op];
      if (!loop) throw new MelstreamError('kernel-unavailable', `The loop '${step.op}' has not been loaded.`);
      parts.push((start, end) => loop(step as never, start, end));
    }
    first = next;
  }
  if (parts.length === 1) return parts[0]!;
  return (start, end) => {
    for (let index = 0; index < parts.length; index++) parts[index]!(start, end);
  };
}
