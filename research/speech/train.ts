// Runs the training in training/, which writes the bundled weights and the reference that the tests hold them to.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { onlyFolder, wholeNumber } from '../arguments.js';
import { cachedFolder } from '../cache.js';
import { runPython } from './python.js';

const inCheckout = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const PACKAGES = ['numpy', 'scipy', 'soundfile', 'soxr', 'torch'];
const BANK_SCRIPTS = ['banks.py', 'bands.py', 'effects.py', 'synthetic.py'];
const OUTPUTS = ['src/features/speech/bundled-weights.ts', 'test/reference/speech.json'].map(inCheckout);

const { values, positionals } = parseArgs({
  options: { steps: { type: 'string' }, seed: { type: 'string' } },
  allowPositionals: true,
});
const folder = onlyFolder(positionals);
const flags = [];
if (values.steps !== undefined) flags.push(`--steps=${wholeNumber('--steps', values.steps)}`);
if (values.seed !== undefined) flags.push(`--seed=${wholeNumber('--seed', values.seed, 0)}`);

const bankInputs = [folder, ...BANK_SCRIPTS.map((name) => readFileSync(new URL(`training/${name}`, import.meta.url)))];
const banks = cachedFolder('speech-banks', bankInputs, (draft) => {
  runPython('training/banks.py', PACKAGES, [folder, draft]);
});
runPython('training/train.py', PACKAGES, [banks, ...OUTPUTS, ...flags]);
execFileSync(process.execPath, [inCheckout('node_modules/@biomejs/biome/bin/biome'), 'format', '--write', ...OUTPUTS]);
console.log(`Wrote ${OUTPUTS.join(' and ')}. Build, then run score-speech.`);
