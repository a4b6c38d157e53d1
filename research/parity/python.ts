import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CACHE, cachedFolder, keyOf } from '../cache.js';

export const PINS = fileURLToPath(new URL('pins.txt', import.meta.url));
const WINDOWS = process.platform === 'win32';

/**
 * The path of a Python that has these packages, at the versions in pins.txt. It is made in the cache on first use.
 * MELSTREAM_PYTHON names an interpreter to take instead, as it is.
 */
export function pythonWith(packages: readonly string[]): string {
  if (process.env.MELSTREAM_PYTHON) return process.env.MELSTREAM_PYTHON;
  const home = join(CACHE, 'python');
  const python = join(home, WINDOWS ? 'Scripts/python.exe' : 'bin/python');
  once(home, [], () => run(WINDOWS ? 'python' : 'python3', ['-m', 'venv', home]));
  once(home, packages, () => install(python, ['--constraint', PINS, ...packages]));
  return python;
}

/** A folder with just the files of these packages: for a model's feature code, without all that the model needs. */
export function sourcesOf(python: string, packages: readonly string[]): string {
  return unpack(python, 'python-sources', packages, ['--constraint', PINS]);
}

/** The same for a second release of a package that pins.txt holds, given as NAME==VERSION. */
export function sourcesOfRelease(python: string, release: string): string {
  return unpack(python, `python-${release.replace('==', '-')}`, [release], []);
}

function unpack(python: string, name: string, packages: readonly string[], flags: readonly string[]): string {
  return cachedFolder(name, [python, readFileSync(PINS), ...packages], (folder) => {
    install(python, ['--no-deps', '--no-compile', '--target', folder, ...flags, ...packages]);
  });
}

/** Does a step of the set-up, unless a stamp in `folder` says that it has succeeded with these pins. */
function once(folder: string, packages: readonly string[], step: () => void): void {
  const stamp = join(folder, `.done-${keyOf([readFileSync(PINS), ...packages])}`);
  if (existsSync(stamp)) return;
  step();
  writeFileSync(stamp, '');
}

function install(python: string, args: readonly string[]): void {
  console.error(`Installing Python references in ${CACHE}. This happens once, and may take minutes.`);
  run(python, ['-m', 'pip', 'install', '--quiet', ...args]);
}

function run(command: string, args: readonly string[]): void {
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', process.stderr, process.stderr] });
  if (status === 0) return;
  throw new Error(
    `${command} ${args.slice(0, 3).join(' ')} failed${error ? ` (${error.message})` : ''}. The references need ` +
      'Python 3.11 or later with venv and pip; or set MELSTREAM_PYTHON to one that has them.',
  );
}
