import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachedFolder } from '../../../cache.js';
import { pythonWith } from '../../python.js';

export const TRACKER_RATE = 16000;
const STEP_SECONDS = 0.005;
const SCRIPT = fileURLToPath(new URL('trackers.py', import.meta.url));

/** The pitch in Hz at a time in seconds: 0 for none, and −1 where it is not known. */
export type Track = (time: number) => number;

const toTrack =
  (hz: number[]): Track =>
  (time) =>
    hz[Math.round(time / STEP_SECONDS)] ?? -1;

/** What two other trackers hear in each recording of speech at `TRACKER_RATE`. Both see the whole of it. */
export function trackSpeech(recordings: Float32Array[]): { praat: Track; swiftF0: Track }[] {
  const files = recordings.map((samples) => new Uint8Array(samples.slice().buffer));
  const folder = cachedFolder('speech-pitch', [readFileSync(SCRIPT), ...files], (draft) => {
    const paths = files.map((_, index) => join(draft, `${index}`));
    for (const [index, path] of paths.entries()) writeFileSync(path, files[index]);
    const python = pythonWith(['praat-parselmouth', 'swift-f0']);
    writeFileSync(join(draft, 'tracks.json'), execFileSync(python, [SCRIPT, ...paths], { maxBuffer: 2 ** 30 }));
    for (const path of paths) rmSync(path);
  });
  const tracks = JSON.parse(readFileSync(join(folder, 'tracks.json'), 'utf8'));
  return tracks.map(({ praat, swiftF0 }) => ({ praat: toTrack(praat), swiftF0: toTrack(swiftF0) }));
}
