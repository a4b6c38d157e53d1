// Lints the Python oracles with Ruff. Its WebAssembly build is used, so that this needs no Python.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { type Diagnostic, PositionEncoding, Workspace } from '@astral-sh/ruff-wasm-nodejs';

const SETTINGS = {
  'line-length': 120,
  'target-version': 'py311',
  lint: {
    select: ['E', 'F', 'W', 'B'],
    // B006: a default argument stands for JSON that was left out, and is never changed. B905: zip(*rows) is meant.
    ignore: ['B006', 'B905'],
  },
};

const ruff = new Workspace(SETTINGS, PositionEncoding.Utf16);
const listing = ['ls-files', '--cached', '--others', '--exclude-standard', '*.py'];
const paths = execFileSync('git', listing, { encoding: 'utf8' }).trim().split('\n');
for (const path of paths) {
  const problems: Diagnostic[] = ruff.check(readFileSync(path, 'utf8'));
  for (const { code, message, start_location } of problems) {
    console.error(`${path}:${start_location.row}:${start_location.column}: ${code} ${message}`);
    process.exitCode = 1;
  }
}
console.log(`Ruff checked ${paths.length} files.`);
