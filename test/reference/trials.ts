import { resolveConfig } from '../../src/features/config.js';
import type { Config } from '../../src/index.js';

/** A preset's arguments, and a clip to try them on. */
export interface Trial {
  args: object;
  clip: string;
  samples: Float32Array;
}

/** Lengths of clip at which a count of frames or a padding is apt to be wrong, and their neighbours. */
export function edgeLengths(config: Config): number[] {
  const { stft, padding } = resolveConfig(config, config.sampleRate!);
  const { fftSize, windowSize, hopSize } = stft;
  const holding = (frames: number): number => windowSize + Math.max(0, frames - 1) * hopSize;
  const lengths = [
    ...[2, hopSize >> 1, hopSize, fftSize >> 1, windowSize, fftSize, fftSize + hopSize, 3 * hopSize, 12 * hopSize],
    ...[holding(3), holding(padding.minFrames), holding(padding.minFrames + padding.frameMultiple)],
  ];
  return [...new Set(lengths.flatMap((length) => [length - 1, length, length + 1]))].filter((length) => length > 0);
}
