import { Histogram } from './histogram.js';
import type { WeighStep } from './k-weighting.js';
import { FLOOR, LUFS_OFFSET, MOMENTARY, MOMENTARY_TENTHS, SHORT_TERM, SHORT_TERM_TENTHS } from './readings.js';

/** The tenths of a second that are kept: the longest window, and the one that is filling. */
export const KEPT_TENTHS = SHORT_TERM_TENTHS + 1;

/**
 * The four loudness values. The step's `energy` is a ring with a line for each tenth of a second, which holds the
 * running sum of that tenth's squares, from 0. So a window can end at any sample, and no rounding outlives it.
 */
export class Loudness {
  readonly #energy: Float64Array;
  readonly #energyAt: Int32Array;
  readonly #tenthSize: number;
  /** The sum of each tenth, the current one first. */
  readonly #tenthSums = new Float64Array(KEPT_TENTHS);
  /** The mean squares of the two windows, at `MOMENTARY` and `SHORT_TERM`. */
  readonly #powers = new Float64Array(2);
  #line = 0;
  /** Finished in this run, counted only until the longest window is full. */
  #tenthCount = 0;
  /** With the relative gates of BS.1770 and of Tech 3342. They outlast a run. */
  #momentaryBlocks = new Histogram(10);
  #shortTermBlocks = new Histogram(20);
  #hasNewBlocks = true;

  constructor({ energy, energyAt }: WeighStep, tenthSize: number) {
    this.#energy = energy;
    this.#energyAt = energyAt;
    this.#tenthSize = tenthSize;
  }

  /** The step has just weighed this many samples. */
  advance(count: number): void {
    this.#energyAt[0]! += count;
    this.#tenthSums[0] = this.#energy[this.#energyAt[0]!]!;
  }

  /** Gives each histogram a block, if its window is full. */
  endTenth(): void {
    this.#tenthSums.copyWithin(1, 0);
    this.#tenthSums[0] = 0;
    this.#line = (this.#line + 1) % KEPT_TENTHS;
    this.#energyAt[0] = this.#line * (this.#tenthSize + 1);
    this.#tenthCount = Math.min(this.#tenthCount + 1, SHORT_TERM_TENTHS);

    this.#measureWindows();
    if (this.#tenthCount >= MOMENTARY_TENTHS) this.#momentaryBlocks.add(this.#powers, MOMENTARY);
    if (this.#tenthCount >= SHORT_TERM_TENTHS) this.#shortTermBlocks.add(this.#powers, SHORT_TERM);
    this.#hasNewBlocks = true;
  }

  /** `reading` must be the same array each time: values that have not changed are left in it. */
  read(reading: Float32Array): void {
    this.#measureWindows();
    reading[MOMENTARY] = Math.max(FLOOR, LUFS_OFFSET + 10 * Math.log10(this.#powers[MOMENTARY]!));
    reading[SHORT_TERM] = Math.max(FLOOR, LUFS_OFFSET + 10 * Math.log10(this.#powers[SHORT_TERM]!));
    if (!this.#hasNewBlocks) return;
    this.#momentaryBlocks.readIntegrated(reading);
    this.#shortTermBlocks.readRange(reading);
    this.#hasNewBlocks = false;
  }

  /** The step's arrays must have their first values again. */
  restart(): void {
    this.#tenthSums.fill(0);
    this.#line = 0;
    this.#tenthCount = 0;
  }

  clearTotals(): void {
    this.#momentaryBlocks.clear();
    this.#shortTermBlocks.clear();
    this.#hasNewBlocks = true;
  }

  takeTotals(from: Loudness): void {
    this.#momentaryBlocks = from.#momentaryBlocks;
    this.#shortTermBlocks = from.#shortTermBlocks;
    this.#hasNewBlocks = true;
  }

  #measureWindows(): void {
    this.#measureWindow(MOMENTARY_TENTHS, MOMENTARY);
    this.#measureWindow(SHORT_TERM_TENTHS, SHORT_TERM);
  }

  /** A window starts as far into its oldest tenth as it reaches into the current one. */
  #measureWindow(tenths: number, index: number): void {
    const energy = this.#energy;
    const start = (this.#energyAt[0]! + (KEPT_TENTHS - tenths) * (this.#tenthSize + 1)) % energy.length;
    let sum = this.#tenthSums[tenths]! - energy[start]!;
    for (let tenth = 0; tenth < tenths; tenth++) sum += this.#tenthSums[tenth]!;
    this.#powers[index] = sum / (tenths * this.#tenthSize);
  }
}
