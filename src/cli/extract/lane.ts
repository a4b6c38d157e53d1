import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { explainError } from '../messages.js';
import type { ExtractSettings } from './extract-file.js';
import type { Task, TaskOutcome, WorkerData } from './worker.js';

/** A thread that works through recordings, one at a time. */
export class Lane {
  readonly #data: WorkerData;
  #worker: Worker | undefined;

  constructor(settings: ExtractSettings) {
    this.#data = { settings, bytesRead: new BigInt64Array(new SharedArrayBuffer(8)) };
  }

  /** Of the recording in hand. */
  get bytesRead(): number {
    return Number(Atomics.load(this.#data.bytesRead, 0));
  }

  async run(tasks: Task[]): Promise<TaskOutcome[]> {
    this.#worker ??= new Worker(new URL('./worker.js', import.meta.url), { workerData: this.#data });
    this.#worker.postMessage(tasks);
    try {
      return (await once(this.#worker, 'message'))[0];
    } catch (crash) {
      this.#worker = undefined;
      if (tasks.length === 1) return [{ error: explainError(crash), isOutOfReach: false }];
      // Only the recording that brought the thread down should fail.
      const outcomes: TaskOutcome[] = [];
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
