import type { PaddingOptions } from '../config/types.js';
import type { FramingPlan } from './plan.js';

/** How many frames a signal of `length` samples gives. */
export function countFrames(
  plan: Omit<FramingPlan, 'reach' | 'samples' | 'plain' | 'slack' | 'mode' | 'silence'> & Partial<FramingPlan>,
  length: number,
): number {
  const { before, after, frameSize, hopSize, minFrames, frameMultiple } = plan;
  const frames = 1 + Math.floor((before + length + after - frameSize) / hopSize);
  return minFrames + frameMultiple * Math.ceil(Math.max(0, frames - minFrames) / frameMultiple);
}

/** Which sample of a signal of `length` stands at `position`, which is outside it. */
function paddingSource(mode: PaddingOptions['mode'], position: number, length: number): number {
  if (mode === 'edge' || length === 1) return position < 0 ? 0 : length - 1;
  const period = mode === 'mirror' ? 2 * length : 2 * length - 2;
  const phase = ((position % period) + period) % period;
  return phase < length ? phase : period - phase - (mode === 'mirror' ? 1 : 0);
}

/**
 * Finds the frames in a stream of samples, and pads its two ends.
 *
 * The samples lie in a ring that slides rather than wraps: now and then the live part moves to the front. So every
 * frame is contiguous, and the FFT reads it in place.
 */
export class Framer {
  /** Where the next sample goes. The caller writes there and moves it on. */
  end = 0;
  /** How far the steps that run on the stream have come. The caller moves it on. */
  streamed = 0;
  readonly #plan: FramingPlan;
  /** Samples kept for the padding at the end. */
  readonly #tail: number;
  #nextStart = 0;
  #startIsPadded = false;
  /** Where the signal began. It runs far below zero, so it lives where V8 needs no box for it. */
  readonly #origin = new Float64Array(1);

  constructor(plan: FramingPlan) {
    this.#plan = plan;
    const beyondFrame = plan.reach - plan.frameSize;
    this.#tail = plan.mode === 'zeros' ? 0 : Math.max(0, plan.after) + beyondFrame + 1;
    this.reset();
  }

  /** The samples must be all zero. */
  reset(): void {
    const { before, silence, mode } = this.#plan;
    this.#origin[0] = Math.max(0, before);
    this.#nextStart = Math.max(0, -before);
    this.end = Math.max(0, before) + silence;
    this.streamed = this.end;
    this.#startIsPadded = mode === 'zeros' || before <= 0;
  }

  /** Samples of the signal so far, `padding.silence` included. */
  get length(): number {
    return this.end - this.#origin[0]!;
  }

  /** Samples that must still come, at the least, before there is another frame. */
  get missing(): number {
    return this.#nextStart + this.#plan.reach - this.end;
  }

  /** Of `count` more samples, how many come after a frame that they complete, and are not enough for another. */
  countSpare(count: number): number {
    const beyond = count - this.missing;
    // Long padding completes frames before the first sample, and then `beyond` is more than `count`.
    return this.#startIsPadded && beyond > 0 ? Math.min(count, beyond % this.#plan.hopSize) : 0;
  }

  get nextFrameEnd(): number {
    return this.#nextStart + this.#plan.frameSize;
  }

  /** Where the next whole frame starts; or −1, and then there is room for another block. */
  next(): number {
    const start = this.#nextStart;
    if (!this.#startIsPadded) {
      if (this.end <= 2 * this.#plan.before) return -1;
      this.#padStart();
    }
    if (start + this.#plan.reach <= this.end) {
      this.#nextStart += this.#plan.hopSize;
      return start;
    }
    const spent = Math.min(start, this.end - this.#tail);
    if (spent < this.#plan.slack) return -1;
    // Not in `#slide`: that runs too seldom for V8 to optimise it, and until then it would box this number.
    this.#origin[0]! -= spent;
    this.#slide(spent);
    return -1;
  }

  /** Ends the signal, and returns the padding that the caller must append. */
  finish(): Float32Array {
    if (!this.#startIsPadded) this.#padStart();
    const { samples, mode, before, hopSize } = this.#plan;
    const { length } = this;
    const frames = countFrames(this.#plan, length);
    const size = frames > 0 ? Math.max(0, (frames - 1) * hopSize + this.#plan.reach - before - length) : 0;
    const padding = new Float32Array(size);
    if (mode === 'zeros') return padding;
    return padding.map((_, index) => samples[this.#origin[0]! + paddingSource(mode, length + index, length)]!);
  }

  #slide(spent: number): void {
    this.#plan.samples.copyWithin(0, spent, this.end);
    this.#plan.plain?.copyWithin(0, spent, this.end);
    this.#nextStart -= spent;
    this.streamed -= spent;
    this.end -= spent;
  }

  #padStart(): void {
    const { samples, mode, before } = this.#plan;
    for (let index = 0; index < before; index++) {
      samples[index] = samples[before + paddingSource(mode, index - before, this.end - before)]!;
    }
    this.#startIsPadded = true;
  }
}
