import type { Clock } from './clock.js';

/** A run waits at most this long for a frame that starts on a whole input sample. */
const LONGEST_PERIOD_SECONDS = 0.25;

/** The grids of this context whose analyzers are running. */
const running: Grid[] = [];

/** Says where a run may start, so that the analyzers of one source cut their frames at the same samples. */
export class Grid {
  sourceId: number | undefined;
  readonly #clock: Clock;
  readonly #isOffline: boolean;
  /** Input samples between the places where a run may start. */
  #period = 1;
  /** One of those places, as a position of `#clock`. It is the same sample for all the analyzers of a source. */
  #origin = 0;

  constructor(clock: Clock, isOffline: boolean) {
    this.#clock = clock;
    this.#isOffline = isOffline;
  }

  /** After resampling, a hop need not be a whole number of input samples. Then a few hops together may be. */
  setHop(hopDuration: number): void {
    const hop = hopDuration * sampleRate;
    this.#period = hop;
    for (let hops = 1; hops * hopDuration <= LONGEST_PERIOD_SECONDS; hops++) {
      const period = Math.round(hops * hop);
      if (Math.abs(period - hops * hop) > 1e-6) continue;
      this.#period = period;
      return;
    }
  }

  /** Where in the current block the run starts, or −1 if it must wait. With no other analyzer, it starts at once. */
  join(blockLength: number): number {
    const clock = this.#clock;
    const position = clock.position[0]!;
    const other = this.#findOther();
    if (!other) {
      this.#origin = position;
    } else if (clock.isSettled || this.#isOffline) {
      this.#origin = other.#origin + other.#clock.skipped[0]! - clock.skipped[0]!;
    } else {
      other.#clock.watch();
      return -1;
    }
    const periods = Math.ceil((position - this.#origin) / this.#period);
    const start = Math.round(this.#origin + periods * this.#period) - position;
    if (start >= blockLength) return -1;
    running.push(this);
    return start;
  }

  leave(): void {
    if (running.includes(this)) running.splice(running.indexOf(this), 1);
  }

  #findOther(): Grid | undefined {
    if (this.sourceId === undefined) return undefined;
    for (let at = 0; at < running.length; at++) {
      if (running[at]!.sourceId === this.sourceId) return running[at];
    }
    return undefined;
  }
}
