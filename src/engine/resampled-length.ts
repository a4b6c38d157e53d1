import type { ResamplerName } from '../config/types.js';

/** How many samples `count` become: ⌈count · sampleRate / inputRate⌉. */
export function resampledLength(count: number, inputRate: number, sampleRate: number, _name?: ResamplerName): number {
  return Math.ceil((count * sampleRate) / inputRate);
}
