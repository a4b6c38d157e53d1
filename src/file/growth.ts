import type { Analysis } from '../clip/analyze.js';
import { assertValid, callback } from '../config/check.js';
import type { Feature } from '../features/index.js';
import type { GrowingFileAnalysis } from './types.js';

/** Keeps one object up to date with a file's frames, and tells its listeners. */
export class Growth<F extends Feature> {
  /** Resolves with that object once it has frames, or once the file is known to have none. */
  readonly started: Promise<GrowingFileAnalysis<F>>;
  hasStarted = false;
  #start!: (analysis: GrowingFileAnalysis<F>) => void;
  readonly #listeners = new Set<() => void>();
  readonly #analysis = {
    isGrowing: true,
    onGrowth: (listener: () => void): (() => void) => {
      assertValid(listener, 'listener', callback);
      // One function may be added twice, and ended once.
      const entry = (): void => listener();
      if (this.#analysis.isGrowing) this.#listeners.add(entry);
      return () => void this.#listeners.delete(entry);
    },
  };

  constructor() {
    this.started = new Promise((resolve) => {
      this.#start = resolve;
    });
  }

  grow(analysis: Analysis<F>, duration: number): void {
    this.hasStarted = true;
    this.#start(Object.assign(this.#analysis, analysis, { duration }));
    this.#tell();
  }

  /** Ends it with the whole result, or where it stands. Only the first call counts. */
  end(whole?: { analysis: Analysis<F>; duration: number }): void {
    if (!this.#analysis.isGrowing) return;
    this.#analysis.isGrowing = false;
    if (whole) this.grow(whole.analysis, whole.duration);
    else this.#tell();
    this.#listeners.clear();
  }

  #tell(): void {
    for (const listener of [...this.#listeners]) {
      try {
        if (this.#listeners.has(listener)) listener();
      } catch (error) {
        // It is reported as unhandled, and the reading and the other listeners go on.
        Promise.reject(error);
      }
    }
  }
}
