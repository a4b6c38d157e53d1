import { join } from 'node:path';
import { readRecording } from '../../test/support/recordings.js';
import { recordingNames, userFolder } from '../arguments.js';

export interface Recording {
  /** Its path inside the folder. */
  name: string;
  path: string;
  samples: Float32Array;
  rate: number;
}

/** Every recording in a folder and below it, sorted by name. */
export async function readRecordings(given: string | undefined): Promise<Recording[]> {
  const folder = userFolder(given);
  const recordings: Recording[] = [];
  for (const name of recordingNames(folder)) {
    const path = join(folder, name);
    recordings.push({ name, path, ...(await readRecording(path)) });
  }
  return recordings;
}
