import type { SimdModule } from './simd/fields.js';
import type { TapClass } from './tap.js';

/** Inner loops. None may allocate, so no fraction crosses a call between functions: V8 would box it. */
export interface LoopSet {
  /** Every loop in TypeScript, under its step's `op`. */
  js: Record<string, (step: never, start: number, end: number) => void>;
  /** Faster twins of some of them. */
  simd?: SimdModule;
  /** The classes that run a plan's `tap`, under its `op`. */
  taps?: Record<string, TapClass>;
}
