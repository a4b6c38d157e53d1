import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Arguments } from '../../../../test/reference/music/cqt/cases.js';
import { pythonWith } from '../../python.js';

const ORACLE = fileURLToPath(new URL('oracle.py', import.meta.url));

/** The frames of the real `librosa.cqt`, and of `chroma_cqt` of it, for each job. */
export function runLibrosa(jobs: { samples: Float32Array; args: Arguments }[]) {
  const folder = mkdtempSync(join(tmpdir(), 'melstream-'));
  const read = (path: string) => new Float32Array(new Uint8Array(readFileSync(path)).buffer);
  try {
    const requests = jobs.map(({ samples, args }, index) => {
      const path = join(folder, `${index}`);
      writeFileSync(path, samples);
      return { path, arguments: args };
    });
    execFileSync(pythonWith(['librosa']), [ORACLE], { input: JSON.stringify(requests) });
    return requests.map(({ path }) => ({ cqt: read(`${path}.cqt`), chromaCqt: read(`${path}.chromaCqt`) }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
