import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { explain } from '../messages.js';
import type { Settings } from './extract-file.js';
import type { Outcome, Task, WorkerData } from './worker.js';

/** A thread that works through recordings, one at a time. */
export class Lane {
  readonly #data: WorkerData;
  #worker: Worker | undefined;

  constructor(settings: Settings) {
    this.#data = { settings, bytesRead: new BigInt64Array(new SharedArrayBuffer(8)) };
  }

  /** Of the recording in hand. */
  get bytesRead(): number {
    return Number(Atomics.load(this.#data.bytesRead, 0));
  }

  async run(tasks: Task[]): Promise<Outcome[]> {
    this.#worker ??= new Worker(new URL('./worker.js', import.meta.url), { workerData: this.#data });
    this.#worker.postMessage(tasks);
    try {
      return (await once(this.#worker, 'message'))[0];
    } catch (crash) {
      this.#worker = undefined;
      if (tasks.length === 1) return [{ error: explain(crash), isOutOfReach: false }];
      // Only the recording that brought the thread down should fail.
      const outcomes: Outcome[] = [];
      for (const task of tasks) outcomes.push(...(await this.run([task])));
      return outcomes;
    } finally {
      Atomics.store(this.#data.bytesRead, 0, 0n);
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }
}
