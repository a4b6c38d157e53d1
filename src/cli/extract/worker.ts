import { parentPort, workerData } from 'node:worker_threads';
import { OutOfReach } from '../decode/out-of-reach.js';
import { explainError } from '../messages.js';
import { type ExtractSettings, FileExtractor, type FileSummary } from './extract-file.js';

export interface WorkerData {
  settings: ExtractSettings;
  /** Shared: how far it is into its current recording. */
  bytesRead: BigInt64Array;
}

/** A recording, and the start of the paths to write. A message holds a list of these. */
export interface Task {
  path: string;
  prefix: string;
}

/** The answer holds one for each task. */
export type TaskOutcome = FileSummary | { error: string; isOutOfReach: boolean };

const { settings, bytesRead } = workerData as WorkerData;
const extractor = new FileExtractor(settings);
const reportProgress = (bytes: number): void => void Atomics.store(bytesRead, 0, BigInt(bytes));

// The decoders print the errors that they also return, and without the file's name.
console.error = () => {};

parentPort!.on('message', async (tasks: Task[]) => {
  const outcomes: TaskOutcome[] = [];
  for (const { path, prefix } of tasks) {
    try {
      outcomes.push(await extractor.extract(path, prefix, reportProgress));
    } catch (error) {
      outcomes.push({ error: explainError(error), isOutOfReach: error instanceof OutOfReach });
    }
  }
  parentPort!.postMessage(outcomes);
});
