import { refuseInput } from '../../config/check.js';
import type { Statistics } from '../../features/mel/options.js';
import { classPath, type LabelledClips } from './clips.js';
import type { DmelLayer } from './dmel-layer.js';
import type { DmelExample } from './dmel-trainer.js';
import type { Pace } from './pace.js';
import { type Random, shuffled } from './random.js';

/** Turns clips into examples of one size. */
export class ExampleCutter {
  readonly #layer: DmelLayer;
  readonly #resample: (clip: Float32Array) => Float32Array;
  readonly #pace: Pace;
  /** Without a count from the caller, the first clip sets it and all must match. */
  readonly #takesMiddle: boolean;
  frames: number;

  constructor(layer: DmelLayer, resample: (clip: Float32Array) => Float32Array, pace: Pace, frames?: number) {
    this.#layer = layer;
    this.#resample = resample;
    this.#pace = pace;
    this.#takesMiddle = frames !== undefined;
    this.frames = frames ?? 0;
  }

  /** The examples of each class, in the order of `labels`. */
  async cut(clips: LabelledClips, labels: readonly string[], path: string): Promise<DmelExample[][]> {
    const classes: DmelExample[][] = labels.map(() => []);
    for (const [target, label] of labels.entries()) {
      for (const [index, samples] of clips[label]!.entries()) {
        await this.#pace();
        const clip = this.#resample(samples);
        const firstFrame = this.#firstFrame(clip, `${classPath(path, label)}[${index}]`);
        classes[target]!.push({ clip, firstFrame, target });
      }
    }
    return classes;
  }

  #firstFrame(clip: Float32Array, path: string): number {
    const count = this.#layer.countFrames(clip.length);
    this.frames ||= count;
    if (!this.#takesMiddle && count !== this.frames) {
      refuseInput(
        `${path} gives ${count} frames, and the first clip ${this.frames}. ` +
          'Make all clips one length, or set frames to read the middle of each.',
      );
    }
    if (count < this.frames) {
      refuseInput(`${path} gives ${count} frames, fewer than frames (${this.frames}). Lengthen it, or lower frames.`);
    }
    return (count - this.frames) >> 1;
  }
}

/** Moves this fraction of each class, rounded, out of it. A class always keeps one example. */
export function holdOut(classes: DmelExample[][], fraction: number, random: Random): DmelExample[][] {
  return classes.map((examples) => {
    const count = Math.min(Math.round(fraction * examples.length), examples.length - 1);
    const order = shuffled(examples.splice(0), random);
    for (const example of order.slice(count)) examples.push(example);
    return order.slice(0, count);
  });
}

/** Each band's mean, and one deviation for all, so that a band which hardly moves is not blown up. */
export async function measureBands(
  layer: DmelLayer,
  examples: readonly DmelExample[],
  frames: number,
  pace: Pace,
): Promise<Statistics> {
  const { width } = layer;
  const values = new Float32Array(frames * width);
  const sums = new Float64Array(width);
  let squares = 0;
  for (const { clip, firstFrame } of examples) {
    await pace();
    layer.run(clip, firstFrame, values);
    for (let at = 0; at < values.length; at++) {
      sums[at % width]! += values[at]!;
      squares += values[at]! ** 2;
    }
  }
  const count = examples.length * frames;
  const mean = Array.from(sums, (sum) => sum / count);
  const variance = (squares / count - mean.reduce((sum, value) => sum + value ** 2, 0)) / width;
  return { mean, deviation: Math.sqrt(Math.max(variance, 1)) };
}
