// Trains the network that tells when a note begins, and writes its weights into the source.

import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CUE_COUNT } from '../../src/events/notes/cues.js';
import { wholeNumber } from '../arguments.js';
import { checkBound } from '../bounds.js';
import { pythonWith } from '../parity/python.js';
import { chance } from './chance.js';
import { hear, rowsOf } from './examples.js';
import { performances } from './material.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

function writeRows(path: string): void {
  const dice = chance(2);
  const counts: number[] = [];
  for (const performance of performances()) {
    const rows = rowsOf(hear(performance, dice), dice);
    appendFileSync(path, new Uint8Array(Float32Array.from(rows.flat()).buffer));
    counts.push(rows.length);
  }
  const usable = counts.filter((count) => count > 0);
  checkBound('The share of performances whose pitch is found', usable.length / counts.length, { atLeast: 0.95 });
}

function fit(path: string, steps: number): string {
  const args = [here('fit.py'), path, `${CUE_COUNT}`, `${steps}`];
  // The speech detector's optimiser serves here too.
  const env = { ...process.env, PYTHONPATH: here('../speech/training') };
  return execFileSync(pythonWith(['numpy', 'torch']), args, {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

const { values: flags } = parseArgs({
  options: { steps: { type: 'string', default: '12000' } },
});
const steps = wholeNumber('--steps', flags.steps);
const folder = mkdtempSync(join(tmpdir(), 'melstream-'));
try {
  const path = join(folder, 'rows');
  writeRows(path);
  const source = `// Written by \`npm run research -- train-notes\`. docs/music-details.md credits the sounds that trained them.
// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: a weight may resemble a constant by chance.
import type { StoredLayer } from './stored.js';

export const storedLayers: Record<'dense' | 'gates' | 'output', StoredLayer> = ${fit(path, steps)};
`;
  const output = here('../../src/events/notes/weights.ts');
  writeFileSync(output, source);
  execFileSync(process.execPath, [here('../../node_modules/@biomejs/biome/bin/biome'), 'format', '--write', output]);
} finally {
  rmSync(folder, { recursive: true });
}
