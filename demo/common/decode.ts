import { analyzeFile } from 'melstream/file';
import { blameFile } from './messages.js';
import type { Sound } from './sound.js';
import type { Task } from './task.js';

export interface DecodedFile extends Sound {
  /** Whether the file goes on after these samples. */
  isCut: boolean;
}

/** The start of a file, at its own rate, as the mean of its channels. The rest is not read. */
export async function decodeFile(file: File, task: Task, maxSeconds: number): Promise<DecodedFile> {
  const enough = new AbortController();
  const text = `Reading “${file.name}”…`;
  task.report(text);
  const reading = analyzeFile(file, {
    features: ['samples'],
    signal: AbortSignal.any([task.signal, enough.signal]),
    onProgress({ seconds, duration }) {
      task.report(text, seconds / Math.min(duration, maxSeconds));
      // The last frames lag behind the sound that has been read.
      if (seconds > maxSeconds + 1) enough.abort();
    },
  });
  const failUnlessEnough = (error: unknown): void => {
    if (!enough.signal.aborted) throw blameFile(file, error);
  };
  await Promise.all([reading.growing, reading]).catch(failUnlessEnough);

  const { samples, info, duration } = await reading.growing;
  const length = Math.round(Math.min(duration, maxSeconds) * info.sampleRate);
  return {
    name: file.name,
    samples: samples.data.slice(0, length),
    rate: info.sampleRate,
    isCut: duration > maxSeconds,
  };
}
