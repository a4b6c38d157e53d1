import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../parity/python.js';

/** With more threads, sums would be taken in another order from run to run. */
const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };

/** Runs a script of this folder on one thread, in a Python that has these packages. */
export function runPython(script: string, packages: readonly string[], args: readonly string[]): void {
  const path = fileURLToPath(new URL(script, import.meta.url));
  execFileSync(pythonWith(packages), ['-B', path, ...args], {
    stdio: 'inherit',
    env: { ...process.env, ...ONE_THREAD },
  });
}
