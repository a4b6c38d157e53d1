import { FLOOR, INTEGRATED, LUFS_OFFSET, RANGE } from './readings.js';

/** The absolute gate of BS.1770. */
const LOWEST_LUFS = -70;
/** Far over full scale. Louder blocks share the last bin. */
const HIGHEST_LUFS = 100;
const BINS_PER_LU = 20;
const BIN_COUNT = (HIGHEST_LUFS - LOWEST_LUFS) * BINS_PER_LU;

/** The range lies between these percentiles (EBU Tech 3342). */
const QUIET_SHARE = 0.1;
const LOUD_SHARE = 0.95;

/**
 * The loudness of any number of blocks, in constant memory. A bin keeps the sum of its blocks' powers, so a mean is
 * exact. All that is lost is that the blocks of one bin pass or fail the relative gate together.
 */
export class Histogram {
  readonly #counts = new Float64Array(BIN_COUNT);
  readonly #powers = new Float64Array(BIN_COUNT);
  /** The count and the power of all bins. */
  readonly #totals = new Float64Array(2);
  #loudestBin = -1;
  /** The relative gate, as a share of the mean power. */
  readonly #gateRatio: number;

  /** Blocks that lie more than `gateLu` below the mean are left out of the results. */
  constructor(gateLu: number) {
    this.#gateRatio = 10 ** (-gateLu / 10);
  }

  /** Takes a block whose power is `powers[index]`. */
  add(powers: Float64Array, index: number): void {
    const power = powers[index]!;
    const aboveGate = LUFS_OFFSET + 10 * Math.log10(power) - LOWEST_LUFS;
    if (aboveGate <= 0) return;
    const bin = Math.min(aboveGate * BINS_PER_LU, BIN_COUNT - 1) | 0;
    this.#counts[bin]!++;
    this.#powers[bin]! += power;
    this.#totals[0]!++;
    this.#totals[1]! += power;
    this.#loudestBin = Math.max(this.#loudestBin, bin);
  }

  /** The loudness of the gated blocks' mean power. */
  readIntegrated(reading: Float32Array): void {
    let count = 0;
    let power = 0;
    for (let bin = this.#quietestGatedBin(); bin <= this.#loudestBin; bin++) {
      count += this.#counts[bin]!;
      power += this.#powers[bin]!;
    }
    if (count === 0) reading[INTEGRATED] = FLOOR;
    else reading[INTEGRATED] = LUFS_OFFSET + 10 * Math.log10(power / count);
  }

  /** The distance between two percentiles of the gated blocks. */
  readRange(reading: Float32Array): void {
    const counts = this.#counts;
    const first = this.#quietestGatedBin();
    let count = 0;
    for (let bin = first; bin <= this.#loudestBin; bin++) count += counts[bin]!;
    if (count === 0) {
      reading[RANGE] = 0;
      return;
    }
    const quiet = this.#binOfRank(first, Math.round((count - 1) * QUIET_SHARE) | 0);
    const loud = this.#binOfRank(first, Math.round((count - 1) * LOUD_SHARE) | 0);
    reading[RANGE] = 10 * Math.log10((this.#powers[loud]! * counts[quiet]!) / (this.#powers[quiet]! * counts[loud]!));
  }

  clear(): void {
    this.#counts.fill(0);
    this.#powers.fill(0);
    this.#totals.fill(0);
    this.#loudestBin = -1;
  }

  #quietestGatedBin(): number {
    if (this.#loudestBin < 0) return 0;
    const gate = (this.#gateRatio * this.#totals[1]!) / this.#totals[0]!;
    const place = (LUFS_OFFSET + 10 * Math.log10(gate) - LOWEST_LUFS) * BINS_PER_LU;
    const bin = Math.max(0, Math.min(place, this.#loudestBin)) | 0;
    // The gate runs through this bin, so its blocks are judged by their mean.
    return this.#powers[bin]! > gate * this.#counts[bin]! ? bin : bin + 1;
  }

  /** The bin of the block that has `rank` quieter ones, counted from bin `first`. */
  #binOfRank(first: number, rank: number): number {
    let bin = first;
    for (let passed = this.#counts[bin]!; passed <= rank; passed += this.#counts[bin]!) bin++;
    return bin;
  }
}
