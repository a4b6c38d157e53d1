import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/**
 * A contender's process. Each has its own, so that none warms or litters another's engine. It first prints its
 * values for the probe frame as JSON. Then, for each line 'warm' or 'paced', it prints microseconds per frame.
 */
export class ContenderProcess {
  readonly #child;
  readonly #lines: AsyncIterator<string>;
  #errors = '';

  constructor([command, ...args]: string[]) {
    const oneThread = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1', NUMBA_NUM_THREADS: '1' };
    this.#child = spawn(command, args, { env: { ...process.env, ...oneThread } });
    this.#child.stderr.on('data', (text) => {
      this.#errors += text;
    });
    this.#lines = createInterface(this.#child.stdout)[Symbol.asyncIterator]();
  }

  async read() {
    const { done, value } = await this.#lines.next();
    if (done) throw new Error(`A contender stopped:\n${this.#errors}`);
    return JSON.parse(value);
  }

  time(mode: 'warm' | 'paced'): Promise<number | null> {
    this.#child.stdin.write(`${mode}\n`);
    return this.read();
  }

  close(): void {
    this.#child.kill();
  }
}
