import { createExtractor } from '../../src/index.js';

export const KERNELS = ['simd', 'js'] as const;

/** Every frame of `samples`, pushed in blocks whose sizes repeat `cuts`. */
export function extractAll(options, samples: Float32Array, cuts = [samples.length]) {
  const extractor = createExtractor(options);
  const frames = [];
  const keep = (frame) => frames.push(frame);
  for (let at = 0, turn = 0; at < samples.length; turn++) {
    const size = cuts[turn % cuts.length];
    extractor.push(samples.subarray(at, at + size), keep);
    at += size;
  }
  extractor.flush(keep);
  return frames;
}

/** The frames of a feature that `analyze` gave. */
export function rowsOf({ data, shape: [frames, width] }): Float32Array[] {
  return Array.from({ length: frames }, (_, frame) => data.subarray(frame * width, (frame + 1) * width));
}
