import type { Merge } from './merge.js';

/**
 * One feature of a clip, with each block of frames merged in advance. A long stretch is then read as its whole blocks
 * and the few frames at its ends, so a picture costs about the same at any zoom.
 */
export class Overview {
  readonly width: number;
  /** Gives the clip's values, frame after frame. A clip that grows may move them. */
  readonly #readData: () => Float32Array;
  readonly #blockFrames: number;
  readonly #merge: Merge;
  #blocks = new Float32Array(0);
  #blockCount = 0;

  constructor(readData: () => Float32Array, width: number, blockFrames: number, merge: Merge) {
    this.#readData = readData;
    this.width = width;
    this.#blockFrames = blockFrames;
    this.#merge = merge;
  }

  /** Merges the new whole blocks among the first `frames`, of a clip that is likely to have `expectedFrames`. */
  extend(frames: number, expectedFrames: number): void {
    const blockFrames = this.#blockFrames;
    // Blocks of one frame would only be a copy.
    if (blockFrames === 1) return;
    const count = Math.floor(frames / blockFrames);
    if (count * this.width > this.#blocks.length) this.#reserve(Math.max(count, expectedFrames / blockFrames));
    const data = this.#readData();
    for (; this.#blockCount < count; this.#blockCount++) {
      const first = this.#blockCount * blockFrames;
      const block = this.#rows(this.#blocks, this.#blockCount, this.#blockCount + 1);
      block.set(this.#rows(data, first, first + 1));
      this.#merge(block, this.#rows(data, first + 1, first + blockFrames));
    }
  }

  /** The frames from `first` up to `end`, merged. It may be a view of the clip, so it must not be changed. */
  read(first: number, end: number): Float32Array {
    const data = this.#readData();
    const firstFrame = this.#rows(data, first, first + 1);
    if (end === first + 1) return firstFrame;
    const merged = firstFrame.slice();
    const blockFrames = this.#blockFrames;
    const firstBlock = Math.ceil(first / blockFrames);
    const endBlock = Math.min(Math.floor(end / blockFrames), this.#blockCount);
    if (firstBlock >= endBlock) {
      this.#merge(merged, this.#rows(data, first + 1, end));
      return merged;
    }
    this.#merge(merged, this.#rows(data, first, firstBlock * blockFrames));
    this.#merge(merged, this.#rows(this.#blocks, firstBlock, endBlock));
    this.#merge(merged, this.#rows(data, endBlock * blockFrames, end));
    return merged;
  }

  #rows(values: Float32Array, first: number, end: number): Float32Array {
    return values.subarray(first * this.width, end * this.width);
  }

  /** With some to spare, as the length of a clip that grows is only an estimate. */
  #reserve(count: number): void {
    const blocks = new Float32Array(Math.ceil(1.1 * count) * this.width);
    blocks.set(this.#blocks);
    this.#blocks = blocks;
  }
}
