import { type KernelChoice, loadKernel } from '../engine/kernel.js';
import { BLOCK_SIZE } from '../engine/limits.js';
import { filteredLength, resampledLength } from '../engine/resampled-length.js';
import { Resampler } from '../engine/resampler.js';
import { resolveConfig } from '../features/config.js';
import type { Config } from '../features/index.js';
import { planIntake } from '../plan/intake.js';
import { allocateFloats } from './allocate.js';

export type ClipResampler = (clip: Float32Array) => Float32Array;

/** The options that decide the resampled signal. Its rounding depends on where the frames end. */
export function resamplingOptions({ sampleRate, resampler, stft, padding }: Config): Config {
  return { sampleRate, resampler, stft, padding };
}

/** Returns a function that brings a clip to the config's rate, exactly as `analyze` does before it cuts frames. */
export function createResampler(inputRate: number, config: Config, choice?: KernelChoice): ClipResampler {
  const intake = planIntake(resolveConfig(resamplingOptions(config), inputRate));
  if (!intake.resampler) return (clip) => clip;
  const kernel = loadKernel(intake, choice);
  const admit = kernel.compile([kernel.plan.admit]);
  const resampler = new Resampler(kernel, kernel.plan.resampler!);
  const { sampleRate } = intake;
  const { input, output } = kernel.plan.resampler!.step;

  return (clip) => {
    const length = resampledLength(clip.length, inputRate, sampleRate, config.resampler);
    const result = allocateFloats(length, `At ${sampleRate} Hz, the clip`);
    const filtered = filteredLength(clip.length, inputRate, sampleRate, config.resampler);
    for (let read = 0, written = 0; written < filtered; read += BLOCK_SIZE) {
      const start = resampler.end;
      resampler.end += BLOCK_SIZE;
      // Silence follows the clip.
      input.fill(0, start, resampler.end);
      input.set(clip.subarray(read, read + BLOCK_SIZE), start);
      admit(start, resampler.end);
      const count = Math.min(resampler.countReady(), filtered - written);
      resampler.run(count, 0);
      result.set(output.subarray(0, count), written);
      written += count;
    }
    kernel.reset();
    resampler.reset();
    return result;
  };
}
