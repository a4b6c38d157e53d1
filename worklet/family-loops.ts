import type { LoopSet } from '../src/engine/kernel.js';

/** The loops that families' scripts have brought. The scripts share nothing but the scope, so the list lives there. */
export function familyLoops(): LoopSet[] {
  const scope = globalThis as unknown as Record<string, LoopSet[] | undefined>;
  scope[PROCESSOR_NAME] ??= [];
  return scope[PROCESSOR_NAME];
}
