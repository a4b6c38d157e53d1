import { resolveConfig } from '../../src/features/config.js';
import type { Config } from '../../src/index.js';
import { createDice } from '../../test/reference/random-arguments.js';
import type { Reference } from '../../test/reference/references.js';
import { babble, noise } from '../../test/support/signals.js';
import type { Recording } from './recordings.js';

const EXCERPT_SAMPLES = 48000;

/** A preset's arguments, and a clip to try them on. */
export interface Trial {
  args: object;
  clip: string;
  samples: Float32Array;
}

/** Lengths of clip at which a count of frames or a padding is apt to be wrong, and their neighbours. */
export function edgeLengths(config: Config): number[] {
  const { stft, padding } = resolveConfig({ ...config, modelInput: undefined }, config.sampleRate!);
  const { fftSize, windowSize, hopSize } = stft;
  const holding = (frames: number): number => windowSize + Math.max(0, frames - 1) * hopSize;
  const lengths = [
    ...[2, hopSize >> 1, hopSize, fftSize >> 1, windowSize, fftSize, fftSize + hopSize, 3 * hopSize, 12 * hopSize],
    ...[holding(3), holding(padding.minFrames), holding(padding.minFrames + padding.frameMultiple)],
  ];
  return [...new Set(lengths.flatMap((length) => [length - 1, length, length + 1]))].filter((length) => length > 0);
}

/**
 * 16-bit samples: a voice with an offset, then digital silence that reaches the floors, then loud noise. Both ends
 * are loud, so that the padding shows.
 */
export function synthesize(config: Config): Float32Array {
  const { hopSize, fftSize } = resolveConfig({ stft: config.stft }, config.sampleRate!).stft;
  const voice = babble(16000, 1000 + 6 * hopSize).slice(1000);
  const parts = [voice.map((sample) => sample + 0.01), new Float32Array(fftSize + hopSize), noise(4 * hopSize + 37)];
  return Float32Array.from(
    parts.flatMap((part) => [...part]),
    (sample) => Math.round(sample * 32768) / 32768,
  );
}

/** All that the parity command tries with one reference, `count` random sets of arguments among it. */
export function* trialsOf(reference: Reference, recordings: Recording[], count: number, seed: number): Iterable<Trial> {
  for (const trial of anyTrials(reference, recordings, count, seed)) {
    // `modelInput` refuses the lengths at which a reference is random, or goes its own way.
    const { length, minLength = 0, padAt, cutAt } = reference.preset(trial.args as never).modelInput?.samples ?? {};
    if (padAt === 'nowhere' && trial.samples.length < minLength) continue;
    yield cutAt === 'nowhere' ? { ...trial, samples: trial.samples.subarray(0, length) } : trial;
  }
}

function* anyTrials(reference: Reference, recordings: Recording[], count: number, seed: number): Iterable<Trial> {
  const dice = createDice(seed);
  const excerpt = (args: object, length: number): Trial => {
    const { name, samples } = dice.pick(...recordings);
    const start = dice.whole(0, Math.max(0, samples.length - length));
    const cut = samples.subarray(start, start + length);
    // An error is relative to the largest value, and digital silence may have none.
    if (cut.every((sample) => sample === 0)) return excerpt(args, length);
    return { args, clip: `${name}[${start}:${start + length}]`, samples: cut };
  };
  for (const args of reference.usual) for (const { name, samples } of recordings) yield { args, clip: name, samples };
  for (const args of [...reference.usual, ...(reference.rare ?? [])]) {
    const config = reference.preset(args as never);
    // The recordings may never reach a floor.
    yield { args, clip: 'a synthesised clip', samples: synthesize(config) };
    for (const length of edgeLengths(config)) yield excerpt(args, length);
  }
  for (let turn = 0; reference.random && turn < count; turn++) {
    const args = reference.random(dice);
    yield excerpt(args, EXCERPT_SAMPLES - dice.whole(0, 4000));
    yield excerpt(args, dice.pick(...edgeLengths(reference.preset(args as never))));
  }
}
