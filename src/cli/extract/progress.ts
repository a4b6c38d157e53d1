import { printable } from '../messages.js';

const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MS = { terminal: 100, log: 5000 };

/** A status on standard error: one line that is redrawn on a terminal, and a line now and then in a log. */
export class Progress {
  readonly #clear: string;
  readonly #timer: NodeJS.Timeout | undefined;

  /** Without a `status`, only what is given to `print` shows. */
  constructor(status?: () => string) {
    const { isTTY } = process.stderr;
    this.#clear = isTTY && status ? CLEAR_LINE : '';
    if (!status) return;
    const draw = (): boolean => process.stderr.write(isTTY ? CLEAR_LINE + status() : `${status()}\n`);
    this.#timer = setInterval(draw, isTTY ? REDRAW_MS.terminal : REDRAW_MS.log);
  }

  print(line: string): void {
    process.stderr.write(`${this.#clear}${printable(line)}\n`);
  }

  stop(): void {
    clearInterval(this.#timer);
    process.stderr.write(this.#clear);
  }
}
