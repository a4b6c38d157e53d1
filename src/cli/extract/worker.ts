import { parentPort, workerData } from 'node:worker_threads';
import { OutOfReach } from '../decode/reading.js';
import { explain } from '../messages.js';
import { FileExtractor, type FileSummary, type Settings } from './extract-file.js';

export interface WorkerData {
  settings: Settings;
  /** Shared: how far it is into its current recording. */
  bytesRead: BigInt64Array;
}

/** A recording, and the start of the paths to write. A message holds a list of these. */
export interface Task {
  path: string;
  prefix: string;
}

/** The answer holds one for each task. */
export type Outcome = FileSummary | { error: string; isOutOfReach: boolean };

const { settings, bytesRead } = workerData as WorkerData;
const extractor = new FileExtractor(settings);
const reportProgress = (bytes: number): void => void Atomics.store(bytesRead, 0, BigInt(bytes));

// The decoders print the errors that they also return, and without the file's name.
console.error = () => {};

parentPort!.on('message', async (tasks: Task[]) => {
  const outcomes: Outcome[] = [];
  for (const { path, prefix } of tasks) {
    try {
      outcomes.push(await extractor.extract(path, prefix, reportProgress));
    } catch (error) {
      outcomes.push({ error: explain(error), isOutOfReach: error instanceof OutOfReach });
    }
  }
  parentPort!.postMessage(outcomes);
});
