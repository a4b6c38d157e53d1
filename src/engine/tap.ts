import type { Step } from './steps.js';

/** Runs steps in order. `start` and `end` are sample positions, for the steps that work on part of a stream. */
export type Program = (start: number, end: number) => void;

/** Takes steps from a kernel's plan. */
export type Compile = (steps: readonly Step[]) => Program;

/**
 * A family's reader of the input's channels, as they are before the downmix and the resampler. It leaves its results
 * in arrays of the plan, for a step of each frame. Its totals are what it has gathered over several runs.
 */
export interface Tap {
  /** It does not read the channels beyond these. */
  readonly maxChannels: number;
  /** Takes up to `BLOCK_SIZE` samples of each channel, just before the pipeline takes their mix. No channels are silence. */
  push(channels: readonly Float32Array[], start: number, count: number): void;
  /** The stream has ended, and its last frames are about to be made. */
  finish(): void;
  /** A new run begins, and the plan's arrays have their first values again. */
  restart(): void;
  clearTotals(): void;
  /** Carries on from the tap that the same features had under another config. */
  takeTotals(from: Tap): void;
}

export type TapClass = new (plan: never, compile: Compile) => Tap;
