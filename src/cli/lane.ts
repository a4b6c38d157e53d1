import { once } from 'node:events';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { FileSummary, Settings } from './extract-file.js';
import type { Job } from './jobs.js';
import { explain } from './messages.js';
import type { Outcome, WorkerData } from './worker.js';

/** A thread that takes one recording at a time. It writes in `folder`; finished files are moved into place. */
export class Lane {
  readonly #data: WorkerData;
  #worker: Worker | undefined;

  constructor(settings: Settings, folder: string) {
    mkdirSync(folder);
    this.#data = { settings, folder, bytesRead: new BigInt64Array(new SharedArrayBuffer(8)) };
  }

  /** Of the recording in hand. */
  get bytesRead(): number {
    return Number(Atomics.load(this.#data.bytesRead, 0));
  }

  async run(job: Job): Promise<FileSummary> {
    const outcome = await this.#ask(job.path);
    Atomics.store(this.#data.bytesRead, 0, 0n);
    if ('error' in outcome) throw new Error(outcome.error);
    this.#publish(job);
    return outcome;
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  async #ask(path: string): Promise<Outcome> {
    this.#worker ??= new Worker(new URL('./worker.js', import.meta.url), { workerData: this.#data });
    this.#worker.postMessage(path);
    try {
      return (await once(this.#worker, 'message'))[0];
    } catch (crash) {
      this.#worker = undefined;
      return { error: explain(crash) };
    }
  }

  /** All of a recording's files, or none. */
  #publish({ outputs }: Job): void {
    const moved: string[] = [];
    try {
      for (const { feature, path } of outputs) {
        mkdirSync(dirname(path), { recursive: true });
        renameSync(join(this.#data.folder, feature), path);
        moved.push(path);
      }
    } catch (error) {
      for (const path of moved) rmSync(path);
      throw error;
    }
  }
}
