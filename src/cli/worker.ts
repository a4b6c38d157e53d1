import { parentPort, workerData } from 'node:worker_threads';
import { FileExtractor, type FileSummary, type Settings } from './extract-file.js';
import { explain } from './messages.js';

export interface WorkerData {
  settings: Settings;
  /** This worker's own, for the files that it is writing. */
  folder: string;
  /** Shared: how far it is into its current recording. */
  bytesRead: BigInt64Array;
}

/** The answer to a message that holds a recording's path. */
export type Outcome = FileSummary | { error: string };

const { settings, folder, bytesRead } = workerData as WorkerData;
const extractor = new FileExtractor(settings);

// The decoders print the errors that they also return, and without the file's name.
console.error = () => {};

parentPort!.on('message', async (path: string) => {
  const outcome: Outcome = await extractor
    .extract(path, folder, (bytes) => Atomics.store(bytesRead, 0, BigInt(bytes)))
    .catch((error) => ({ error: explain(error) }));
  parentPort!.postMessage(outcome);
});
