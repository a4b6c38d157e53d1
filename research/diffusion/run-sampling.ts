// Makes new sounds with a saved denoiser.
import { parseArgs } from 'node:util';
import { seededRandom } from '../../src/random.js';
import { onlyFolder, UsageError, wholeNumber } from '../arguments.js';
import { generate } from './denoiser.js';
import { loadDenoiser, saveSounds } from './model-folder.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { digits: { type: 'string', default: '0123456789' }, seed: { type: 'string', default: '1' } },
});
if (!/^\d+$/.test(values.digits) || new Set(values.digits).size < values.digits.length) {
  throw new UsageError(`--digits takes different digits, such as 407, not '${values.digits}'.`);
}
const seed = wholeNumber('--seed', values.seed, 0);
const folder = onlyFolder(positionals);

const denoiser = loadDenoiser(folder);
const random = seededRandom(seed);
const digits = [...values.digits].map(Number);
const rows = digits.map((digit) => ({ digit, path: generate(denoiser, digit, random) }));
await saveSounds(folder, rows, seed);
