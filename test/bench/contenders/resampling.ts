import { resolveShared } from '../../../dist/config/resolve.js';
import { loadKernel } from '../../../dist/engine/kernel.js';
import { Resampler } from '../../../dist/engine/resampler.js';
import { planResampler } from '../../../dist/plan/resampler.js';
import { PROBE_FRAME, type Runner, type Workload } from '../workloads.js';
import { stepping } from './frame-by-frame.js';

const BLOCK = 128;
const OUTPUT_SAMPLES = 4096;

/** Two seconds in blocks. A minute of audio would time the memory bus: live, each block is in the cache when it comes. */
export function blocksOf(samples: Float32Array, inputRate: number): Float32Array[] {
  const count = Math.floor((2 * inputRate) / BLOCK);
  return Array.from({ length: count }, (_, at) => samples.subarray(at * BLOCK, (at + 1) * BLOCK));
}

/** A runner for a library that takes one frame at a time, behind melstream's own SIMD resampler, fed block by block. */
export function behindResampler(
  { rate, windowSize, hopSize }: Workload,
  samples: Float32Array,
  inputRate: number,
  analyzeAt: (samples: Float32Array, start: number) => ArrayLike<number>,
): Runner {
  const settings = resolveShared({ sampleRate: rate }, inputRate);
  const kernel = loadKernel(planResampler(settings, BLOCK * 32, new Float32Array(OUTPUT_SAMPLES)), 'simd');
  const resampler = new Resampler(kernel, kernel.plan);
  const { input, output } = kernel.plan.step;
  const blocks = blocksOf(samples, inputRate);
  let nextBlock = 0;
  let start = 0;
  let end = 0;

  function step(): ArrayLike<number> {
    while (end < start + windowSize) {
      input.set(blocks[nextBlock++ % blocks.length], resampler.end);
      const inputEnd = resampler.end + BLOCK;
      if (resampler.canWait(inputEnd, start + windowSize - end)) resampler.end = inputEnd;
      else end = resampler.run(inputEnd, end);
    }
    const values = analyzeAt(output, start);
    start += hopSize;
    if (start > OUTPUT_SAMPLES / 2) {
      output.copyWithin(0, start, end);
      end -= start;
      start = 0;
    }
    return values;
  }

  for (let frame = 0; frame < PROBE_FRAME; frame++) step();
  return { probe: Array.from(step()), ...stepping(step) };
}
