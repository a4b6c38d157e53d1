/** On cold caches, reading `currentFrame` is a third of a frame's cost. It jumps mostly near a start. */
const EAGER_READINGS = 512;
const BLOCKS_BETWEEN_LATER_READINGS = 31;
/** From here on, six hours into a context's life, V8 boxes each reading. */
const FIRST_BOXED_FRAME = 2 ** 30;
const BLOCKS_BETWEEN_BOXED_READINGS = 1024;
/** A reading that has moved on is not stale. By the third, the context's other clocks have had a fresh one too. */
const READINGS_TO_SETTLE = 3;

/**
 * Relates the samples that one processor is given to the context's clock: a sample's time is its position plus
 * `skipped`. Both are kept in arrays, where V8 needs no box for a large count.
 */
export class Clock {
  /** The samples that the processor was given before the current block. */
  readonly position = new Float64Array(1);
  /** The samples that the context has counted, and that the processor was not given. */
  readonly skipped = new Float64Array(1);
  readonly #lastReading = Float64Array.of(-1);
  #freshReadings = 0;
  #blocksUntilReading = 0;
  #eagerReadingsLeft = EAGER_READINGS;

  /** Whether `skipped` can be trusted to the sample. */
  get isSettled(): boolean {
    return this.#freshReadings === READINGS_TO_SETTLE;
  }

  /** Reads the context's clock in every block, for a while. */
  watch(): void {
    this.#blocksUntilReading = 0;
    this.#eagerReadingsLeft = EAGER_READINGS;
  }

  startBlock(): void {
    if (this.#blocksUntilReading > 0) this.#blocksUntilReading--;
    else this.#read();
  }

  endBlock(length: number): void {
    this.position[0]! += length;
  }

  /** Chromium may skip blocks, or leave `currentFrame` stale for one. It is never early, so the latest reading wins. */
  #read(): void {
    const now = currentFrame;
    this.skipped[0] = Math.max(this.skipped[0]!, now - this.position[0]!);
    if (!this.isSettled && now > this.#lastReading[0]!) this.#freshReadings++;
    this.#lastReading[0] = now;

    const gap = now < FIRST_BOXED_FRAME ? BLOCKS_BETWEEN_LATER_READINGS : BLOCKS_BETWEEN_BOXED_READINGS;
    if (this.#eagerReadingsLeft > 0) this.#eagerReadingsLeft--;
    else this.#blocksUntilReading = gap;
  }
}
