import { resolveShared } from '../../../dist/config/resolve.js';
import { loadKernel } from '../../../dist/engine/kernel.js';
import { Resampler } from '../../../dist/engine/resampler.js';
import { planIntake } from '../../../dist/plan/intake.js';
import { PROBE_FRAME, type Runner, type Workload } from '../workloads.js';
import { stepping } from './frame-by-frame.js';

const BLOCK = 128;
/** Spent outputs are dropped once there are this many. */
const SLACK = 2048;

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
  const stft = { windowSize, fftSize: windowSize, hopSize, center: false };
  const kernel = loadKernel(planIntake(resolveShared({ sampleRate: rate, stft }, inputRate)).resampler, 'simd');
  const resampler = new Resampler(kernel, kernel.plan);
  const { input, output } = kernel.plan.step;
  const blocks = blocksOf(samples, inputRate);
  let nextBlock = 0;
  let start = 0;
  let end = 0;

  function step(): ArrayLike<number> {
    const missing = start + windowSize - end;
    const dueEnd = resampler.end + resampler.countLacking(missing);
    while (resampler.end < dueEnd) {
      input.set(blocks[nextBlock++ % blocks.length], resampler.end);
      resampler.end += BLOCK;
    }
    end = resampler.run(missing, end);
    const values = analyzeAt(output, start);
    start += hopSize;
    if (start > SLACK) {
      output.copyWithin(0, start, end);
      end -= start;
      start = 0;
    }
    return values;
  }

  for (let frame = 0; frame < PROBE_FRAME; frame++) step();
  return { probe: Array.from(step()), ...stepping(step) };
}
