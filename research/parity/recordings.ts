import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readRecording } from '../../test/support/recordings.js';

export interface Recording {
  /** Its path inside the folder. */
  name: string;
  path: string;
  samples: Float32Array;
  rate: number;
}

/** Every recording in a folder and below it, sorted by name. */
export async function readRecordings(given: string): Promise<Recording[]> {
  // npm runs a script from the project's root, wherever the user stands.
  const folder = resolve(process.env.INIT_CWD ?? '', given);
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const names = files.filter((name) => /\.(wav|flac|ogg|mp3)$/i.test(name)).sort();
  if (names.length === 0) throw new Error(`There is no WAV, FLAC, Ogg or MP3 file in ${folder}.`);
  const recordings: Recording[] = [];
  for (const name of names) {
    const path = join(folder, name);
    recordings.push({ name, path, ...(await readRecording(path)) });
  }
  return recordings;
}
