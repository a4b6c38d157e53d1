import type { Merge } from './merge.js';

/**
 * One feature of a clip, with each block of frames merged in advance. A long stretch is then read as its blocks,
 * so a picture costs about the same at any zoom.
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
      this.#mergeRows(
        data,
        first,
        first + blockFrames,
        this.#rows(this.#blocks, this.#blockCount, this.#blockCount + 1),
      );
    }
  }

  /** Merges the frames from `first` up to `end` into `merged`, which it returns. */
  read(first: number, end: number, merged: Float32Array): Float32Array {
    const blockFrames = this.#blockFrames;
    const firstBlock = first / blockFrames;
    const endBlock = Math.min(Math.floor(end / blockFrames), this.#blockCount);
    const startsWithBlock = Number.isInteger(firstBlock) && firstBlock < endBlock;
    if (!startsWithBlock) return this.#mergeRows(this.#readData(), first, end, merged);
    this.#mergeRows(this.#blocks, firstBlock, endBlock, merged);
    const rest = endBlock * blockFrames;
    if (rest < end) this.#merge(merged, this.#rows(this.#readData(), rest, end));
    return merged;
  }

  #mergeRows(values: Float32Array, first: number, end: number, merged: Float32Array): Float32Array {
    merged.set(this.#rows(values, first, first + 1));
    if (first + 1 < end) this.#merge(merged, this.#rows(values, first + 1, end));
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
