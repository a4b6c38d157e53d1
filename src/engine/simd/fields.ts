/** A field of a step, as WebAssembly gets it: an array is its address, and a bare number or a boolean an `i32`. */
export type Field = ArrayBufferView | undefined | number | boolean | { float: number };

/** Marks a field as an `f32`. */
export function float(value: number): Field {
  return { float: value };
}

/** A WebAssembly module that exports `run`, as `assembly/index.ts` does, and has no data of its own. */
export interface SimdModule {
  /** From the build. */
  wasmText: string;
  /**
   * For each op, in the order in which `run` numbers them: the step's fields as its class lays them out, 15 at most.
   * A step that gives none is left to the TypeScript loop.
   */
  fields: Record<string, (step: never) => Field[] | undefined>;
}
