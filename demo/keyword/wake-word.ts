import { proxy, transfer, wrap } from 'comlink';
import type { Analyzer } from 'melstream';
import { NOT_LOADED } from '../common/messages.js';
import type { Score, WorkerApi } from './worker.js';

/** Scores an analyzer's frames until it closes. They go from the audio thread straight to the Worker. */
export type Listen = (analyzer: Analyzer<'logMel'>, onScore: (score: Score) => void) => Promise<void>;

/** Starts a Worker, and loads the models there. */
export async function loadWakeWord(): Promise<Listen> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const api = wrap<WorkerApi>(worker);
  await new Promise((resolve, reject) => {
    // A Worker whose script fails never answers.
    worker.onerror = () => reject(new Error(NOT_LOADED));
    api.load().then(resolve, reject);
  }).catch((error: unknown) => {
    worker.terminate();
    throw error;
  });
  return (analyzer, onScore) => {
    const handle = analyzer.createReader();
    return api.listen(transfer(handle, handle.transfer), proxy(onScore));
  };
}
