import { analyze } from '../../clip/analyze.js';
import type { Config, VectorFeature } from '../../features/index.js';
import type { Pace } from './pace.js';

/** A copy of a checked config that names its rate, so that it gives the same features from input at any other. */
export function pinRate(config: Config, inputRate: number): Config {
  return JSON.parse(JSON.stringify({ ...config, version: 1, sampleRate: config.sampleRate ?? inputRate }));
}

/** Every frame of every clip, as `analyze` gives them. */
export async function collectFrames(
  clips: readonly Float32Array[],
  { inputRate, feature, config }: { inputRate: number; feature: VectorFeature; config: Config },
  pace: Pace,
): Promise<Float32Array[]> {
  const frames: Float32Array[] = [];
  for (const clip of clips) {
    await pace();
    const { data, shape } = analyze(clip, inputRate, { features: [feature], config })[feature];
    for (let start = 0; start < data.length; start += shape[1]) frames.push(data.subarray(start, start + shape[1]));
  }
  return frames;
}
