/** Runs jobs one after another, in the order in which they came. With none waiting, a job starts at once. */
export class SerialQueue {
  /** Resolves when the latest job has settled. Absent once it has. */
  #latest: Promise<void> | undefined;

  run(job: () => Promise<void>): Promise<void> {
    const earlier = this.#latest;
    let letNextRun!: () => void;
    // It is in place before the job starts, as a job may add another.
    const settled = new Promise<void>((resolve) => {
      letNextRun = resolve;
    });
    this.#latest = settled;

    const result = earlier ? earlier.then(job) : job();
    return result.finally(() => {
      if (this.#latest === settled) this.#latest = undefined;
      letNextRun();
    });
  }
}
