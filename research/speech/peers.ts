import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder } from '../cache.js';
import { PINS, pythonWith, sourcesOf } from '../parity/python.js';
import type { Outputs } from './metrics.js';
import { runPython } from './python.js';
import type { Sets } from './sets.js';

const PACKAGES = ['numpy', 'torch'];

/** What Silero and WebRTC make of the same samples, by their names. */
export function runPeers(sets: Sets): Record<string, Outputs> {
  const files = Object.entries(sets).flatMap(([set, clips]) =>
    clips.map(({ samples }, index) => ({
      name: `${set}-${String(index).padStart(4, '0')}.f32`,
      bytes: new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength),
    })),
  );
  const script = readFileSync(new URL('peers.py', import.meta.url));
  const folder = cachedFolder(
    'speech-peers',
    [script, readFileSync(PINS), ...files.map(({ bytes }) => bytes)],
    (draft) => {
      const sources = sourcesOf(pythonWith(PACKAGES), ['silero-vad', 'webrtcvad-wheels']);
      for (const { name, bytes } of files) writeFileSync(join(draft, name), bytes);
      runPython('peers.py', PACKAGES, [sources, draft]);
      for (const { name } of files) rmSync(join(draft, name));
    },
  );
  return JSON.parse(readFileSync(join(folder, 'outputs.json'), 'utf8'));
}
